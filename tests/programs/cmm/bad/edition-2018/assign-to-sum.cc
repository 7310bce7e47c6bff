int main() { 1 + 1 = 2; return 0; }
