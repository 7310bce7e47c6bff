int main() {
  int a; a + 1 = 2;
  return 0;
}
