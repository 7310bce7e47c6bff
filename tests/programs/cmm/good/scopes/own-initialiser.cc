int main() {
  int x = (x = 2) + x;
  printInt(x);
  return 0;
}
