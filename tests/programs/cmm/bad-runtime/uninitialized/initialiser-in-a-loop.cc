int main() {
  for (int i = 0; i < 2; i++) { bool b = i == 0 || b; }
  return 0;
}
