int main() {
  int a = 1, b;
  return 0;
}
