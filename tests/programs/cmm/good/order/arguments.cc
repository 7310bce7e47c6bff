int digits(int a, int b, int c) { return a * 100 + b * 10 + c; }
int main() {
  int i = 1;
  printInt(digits(i++, digits(0, i++, 0) / 10, i));
  return 0;
}
