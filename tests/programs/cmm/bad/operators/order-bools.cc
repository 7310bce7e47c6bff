int main() {
  true < false;
  return 0;
}
