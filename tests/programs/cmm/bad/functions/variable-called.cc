int main() {
  int f; f();
  return 0;
}
