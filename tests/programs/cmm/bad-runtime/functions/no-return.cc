int f(int n) { if (n == 0) return 0; else {} }
int main() {
  f(1);
  return 0;
}
