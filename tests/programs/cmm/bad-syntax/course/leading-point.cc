int main() {
  .5;
  return 0;
}
