int main() {
  int x = 1.0;
  return 0;
}
