// Operands and arguments are evaluated from left to right.
int twice(int a) {
  return a + a;
}

int main() {
  int x = 0;
  printInt(x + x++);
  x = 0;
  printInt(x++ + x);
  printInt(twice(x++)); // 2, but 3 with --call name
  return 0;
}
