int main() {
  int a; (a) = 2;
  return 0;
}
