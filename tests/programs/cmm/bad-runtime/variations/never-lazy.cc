int main() {
  int z = 0;
  z = 1 / 0;
  return 0;
}
