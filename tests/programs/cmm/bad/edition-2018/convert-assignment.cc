int main() { double d; d = 1; return 0; }
