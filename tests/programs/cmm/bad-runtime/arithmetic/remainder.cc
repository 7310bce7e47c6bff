int main() {
  printInt(100000000000000000000 % 0);
  return 0;
}
