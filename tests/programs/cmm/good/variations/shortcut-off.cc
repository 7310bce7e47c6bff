int main() {
  int x = 0;
  if (false && x++ == 0) x = 10;
  if (true || x++ == 5) printInt(x);
  return 0;
}
