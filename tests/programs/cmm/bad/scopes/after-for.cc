int main() {
  for (int i = 0; false;) {} i++;
  return 0;
}
