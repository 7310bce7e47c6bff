int main() {
  f();
  return 0;
}
