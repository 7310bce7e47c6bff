// Integers have no fixed width, so this is exact.
int factorial(int n) {
  if (n == 0) return 1;
  else return n * factorial(n - 1);
}

int main() {
  printInt(factorial(25));
  return 0;
}
