int main() {
  readDouble();
  return 0;
}
