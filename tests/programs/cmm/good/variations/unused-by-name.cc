int zero(int a) { return 0; }
int main() {
  printInt(zero(1/0));
  return 0;
}
