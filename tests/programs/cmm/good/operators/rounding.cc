int main() {
  printInt(-7 / 2);
  printInt(7 / -2);
  printInt(-7 / -2);
  printInt(-7 % 2);
  printInt(7 % -2);
  printInt(-100000000000000000000 / 3);
  printInt(-100000000000000000000 % 7);
  return 0;
}
