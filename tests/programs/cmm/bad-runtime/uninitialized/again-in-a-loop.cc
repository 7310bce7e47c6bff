int main() {
  int i = 0;
  while (i < 2) { int x; if (i++ == 0) x = 1; else {} printInt(x); }
  return 0;
}
