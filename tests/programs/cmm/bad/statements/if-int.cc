int main() {
  if (1) {} else {}
  return 0;
}
