int main() {
  !true;
  return 0;
}
