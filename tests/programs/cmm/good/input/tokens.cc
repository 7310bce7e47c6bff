int main() {
  printInt(readInt());
  printDouble(readDouble());
  printDouble(readDouble());
  printDouble(readDouble());
  return 0;
}
