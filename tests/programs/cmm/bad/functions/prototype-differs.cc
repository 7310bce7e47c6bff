int f(int);
int f(double d) { return 0; }
int main() { return 0; }
