int main() {
  int x;
  printInt(x);
  return 0;
}
