int main() { 1 < 2.0; return 0; }
