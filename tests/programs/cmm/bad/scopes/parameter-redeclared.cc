int f(int a) { int a; return 0; }
int main() { return 0; }
