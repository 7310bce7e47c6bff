int main() {
  while (true) break;
  return 0;
}
