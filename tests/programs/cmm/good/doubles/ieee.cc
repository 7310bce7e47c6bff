int bit(bool b) { if (b) return 1; else return 0; }
int main() {
  printDouble(1.0 / 0);
  printDouble(-1.0 / 0);
  printDouble(-0.0);
  double nan = 0.0 / 0;
  printDouble(nan);
  for (int i = 0; i < 1; i++) {
    printInt(bit(nan == nan) + bit(nan < 1) + bit(nan >= 1));
    printInt(bit(nan != nan) + bit(0.0 == -0.0));
  }
  return 0;
}
