int main() {
  printInt(1) == printInt(1);
  return 0;
}
