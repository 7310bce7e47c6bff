int twice(int a) { return a + a; }
int set(int a) { a = 5; return twice(a); }
int main() {
  int i = 1;
  printInt(twice(i++));
  printInt(i);
  printInt(set(i++));
  printInt(i);
  return 0;
}
