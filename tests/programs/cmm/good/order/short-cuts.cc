int main() {
  int x = 0;
  false && x++ == 0;
  true || x++ == 0;
  printInt(x);
  true && x++ == 0;
  false || x++ == 0;
  printInt(x);
  return 0;
}
