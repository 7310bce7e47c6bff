int ackermann(int m, int n) {
  if (m == 0) return n + 1;
  else if (n == 0) return ackermann(m - 1, 1);
  else return ackermann(m - 1, ackermann(m, n - 1));
}

int main() {
  printInt(ackermann(3, 10));
  return 0;
}
