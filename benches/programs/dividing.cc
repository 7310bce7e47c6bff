// Pi by Leibniz's series, and square roots by Newton's method.
int main() {
  double pi = 0.0;
  double sign = 1.0;
  int k = 0;
  while (k < 15000000) {
    pi = pi + sign * 4.0 / (2 * k + 1);
    sign = 0.0 - sign;
    k++;
  }
  double roots = 0.0;
  double n = 1.0;
  while (n < 500000.0) {
    double guess = n;
    int round = 0;
    while (round < 20) {
      guess = (guess + n / guess) / 2.0;
      round++;
    }
    roots = roots + guess / n;
    n = n + 1.0;
  }
  printDouble(pi);
  printDouble(roots);
  return 0;
}
