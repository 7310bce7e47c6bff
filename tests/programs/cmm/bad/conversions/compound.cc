int main() {
  int x = 1; x += 0.5;
  return 0;
}
