int main() {
  readInt(1);
  return 0;
}
