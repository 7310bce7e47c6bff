int f(void a) { return 0; }
int main() { return 0; }
