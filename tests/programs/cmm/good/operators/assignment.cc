int main() {
  int a, b;
  printInt(a = b = 3);
  printInt(a + b);
  printInt((a = 1) + a);
  printInt(a + (a = 5));
  return 0;
}
