int main() {
  1 < 2 == true;
  return 0;
}
