int main() {
  double d;
  while (d * 0.0 < 1.0) {}
  return 0;
}
