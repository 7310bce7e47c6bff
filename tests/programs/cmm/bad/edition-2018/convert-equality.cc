int main() { 1.0 == 1; return 0; }
