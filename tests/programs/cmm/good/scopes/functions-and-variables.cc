int f(int f) { return f + 1; }
int main() {
  int f = 2;
  int printInt = f(f);
  printInt(printInt);
  return 0;
}
