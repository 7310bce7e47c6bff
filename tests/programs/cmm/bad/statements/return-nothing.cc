int main() {
  return;
  return 0;
}
