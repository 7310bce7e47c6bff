int main() {
  int x = 0;
  printInt(x + x++);
  x = 0;
  printInt(x++ + x);
  x = 1;
  x += x++;
  printInt(x);
  x = 100000000000000000000;
  x = x - x++;
  printInt(x);
  return 0;
}
