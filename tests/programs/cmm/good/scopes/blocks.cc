int main() {
  int x = 1;
  {
    x = 2;
    bool x = true;
    { double x = 0.5; printDouble(x); }
  }
  printInt(x);
  return 0;
}
