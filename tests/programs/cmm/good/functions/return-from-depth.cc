int find() { int i = 0; while (true) { { int j = i++; while (j > 2) { return j; } } } }
int main() {
  int i = 7;
  printInt(find());
  printInt(i);
  return 0;
}
