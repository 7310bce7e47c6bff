int main() {
  if (true) int x = 1; else x = 2;
  return 0;
}
