int main() {
  readInt();
  return 0;
}
