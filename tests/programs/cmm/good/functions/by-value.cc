void bump(int a) { a++; printInt(a); }
int main() {
  int a = 1;
  bump(a);
  printInt(a);
  return 0;
}
