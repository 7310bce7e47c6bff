int main() {
  return 0; int x = true;
  return 0;
}
