int main() {
  int a = 1; a += 1;
  return 0;
}
