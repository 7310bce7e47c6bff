int main() {
  for (;false;) {}
  return 0;
}
