int main() {
  int for;
  return 0;
}
