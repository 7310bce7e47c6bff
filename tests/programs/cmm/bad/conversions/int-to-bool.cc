int main() {
  bool b = 1;
  return 0;
}
