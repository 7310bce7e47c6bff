int main() {
  printDouble(2.0);
  printDouble(0.5);
  printDouble(1.0e21);
  printDouble(1.5e3);
  printDouble(1.5e-3);
  printDouble(0.1 + 0.2);
  printDouble(1.0e-7);
  return 0;
}
