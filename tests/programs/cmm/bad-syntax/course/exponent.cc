int main() {
  1e3;
  return 0;
}
