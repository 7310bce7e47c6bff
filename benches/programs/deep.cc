int sumTo(int n) {
  if (n == 0) return 0;
  return n + sumTo(n - 1);
}

int ackermann(int m, int n) {
  if (m == 0) return n + 1;
  if (n == 0) return ackermann(m - 1, 1);
  return ackermann(m - 1, ackermann(m, n - 1));
}

int main() {
  int total = 0;
  for (int round = 0; round < 2000; round++) total = (total + sumTo(4000 + round)) % 1000003;
  printInt(total);
  printInt(ackermann(3, 9));
  return 0;
}
