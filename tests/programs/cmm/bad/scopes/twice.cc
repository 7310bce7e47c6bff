int main() {
  int x; double x;
  return 0;
}
