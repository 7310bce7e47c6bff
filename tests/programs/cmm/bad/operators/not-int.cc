int main() {
  !1;
  return 0;
}
