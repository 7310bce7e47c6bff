int main() {
  int x = 0;
  if (true) int x = 5; else int x = 6;
  while (x++ < 2) int x = 9;
  printInt(x);
  return 0;
}
