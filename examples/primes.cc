// Trial division. `return` leaves the loop and the function at once.
bool prime(int p) {
  if (p < 2) return false; else {}
  int d = 2;
  while (d * d <= p) {
    if (p / d * d == p) return false; else d++;
  }
  return true;
}

// Counts the primes below 100.
int main() {
  int n = 0;
  int count = 0;
  while (n < 100) {
    if (prime(n++)) count++; else {}
  }
  printInt(count);
  return 0;
}
