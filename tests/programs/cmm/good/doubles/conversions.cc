double half(double x) { return x / 2; }
double three() { return 3; }
int main() {
  double d = 1 / 2;
  printDouble(d);
  d = 1;
  printDouble(d / 2);
  printDouble(half(3));
  printDouble(three() / 2);
  printDouble(1 / 2 + 0.5);
  printDouble((d = 7) / 2);
  d++;
  printDouble(--d);
  printDouble(4);
  if (1 == 1.0 && 1 < 1.5) printInt(1); else printInt(0);
  return 0;
}
