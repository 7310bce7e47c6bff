int main() {
  while (false) int x; x = 1;
  return 0;
}
