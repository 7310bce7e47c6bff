int main() {
  double d; int i = d = 1;
  return 0;
}
