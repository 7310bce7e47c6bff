int f();
int g() { return f(); }
int main() { return 0; }
