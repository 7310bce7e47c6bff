int f(int a, bool a) { return 0; }
int main() { return 0; }
