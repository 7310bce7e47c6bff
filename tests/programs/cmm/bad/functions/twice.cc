int f() { return 0; }
int f(int a) { return a; }
int main() { return 0; }
