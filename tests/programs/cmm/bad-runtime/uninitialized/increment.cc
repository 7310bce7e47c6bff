int main() {
  double d;
  d++;
  return 0;
}
