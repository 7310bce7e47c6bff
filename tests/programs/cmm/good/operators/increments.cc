int main() {
  int x = 5;
  int y = 1;
  printInt(x++);
  printInt(x);
  printInt(++x);
  printInt(x--);
  printInt(--x);
  printInt(x+++y);
  printInt(x);
  printInt(y);
  printInt(x---y);
  return 0;
}
