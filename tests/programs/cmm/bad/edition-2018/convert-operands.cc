int main() { 2 * 3.5; return 0; }
