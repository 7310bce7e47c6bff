int main() {
  true + true;
  return 0;
}
