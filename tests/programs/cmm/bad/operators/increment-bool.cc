int main() {
  bool b = true; b++;
  return 0;
}
