int main() { printDouble(9); return 0; }
