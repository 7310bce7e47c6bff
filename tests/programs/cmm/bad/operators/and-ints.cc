int main() {
  1 && true;
  return 0;
}
