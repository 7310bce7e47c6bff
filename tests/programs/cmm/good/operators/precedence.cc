int bit(bool b) { if (b) return 1; else return 0; }
int main() {
  printInt(1 + 2 * 3);
  printInt(10 - 3 - 2);
  printInt(2 * 7 / 2);
  printInt(bit(true || false && false));
  printInt(bit(1 + 1 < 3 && 2 != 3));
  printInt(bit((1 < 2) == true));
  printInt(bit(false != true));
  return 0;
}
