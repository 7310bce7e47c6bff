int sum(int n, int big) { if (n == 0) return big; big++; return sum(n - 1, big) + big; }
int main() {
  printInt(sum(3000, 100000000000000000000));
  return 0;
}
