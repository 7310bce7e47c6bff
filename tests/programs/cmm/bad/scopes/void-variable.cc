int main() {
  void v;
  return 0;
}
