int main() {
  return 1.0;
  return 0;
}
