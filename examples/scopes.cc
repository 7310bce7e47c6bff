// The inner x hides the outer one until its block ends.
int main() {
  int x = 1;
  {
    double x = 2;
    printDouble(x / 4);
  }
  printInt(x);
  return 0;
}
