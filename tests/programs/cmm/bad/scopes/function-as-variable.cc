int f() { return f; }
int main() { return 0; }
