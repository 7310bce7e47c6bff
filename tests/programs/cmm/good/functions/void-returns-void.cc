void g() { printInt(1); }
void f() { return g(); printInt(2); }
int main() {
  f();
  return 0;
}
