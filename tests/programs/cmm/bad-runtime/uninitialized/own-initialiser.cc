int main() {
  int x = 1;
  { int x = x; }
  return 0;
}
