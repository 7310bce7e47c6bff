int main() {
  int _a;
  return 0;
}
