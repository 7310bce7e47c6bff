int main() {
  bool b;
  b;
  return 0;
}
