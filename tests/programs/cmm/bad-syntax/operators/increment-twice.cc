int main() { int x = 0; ++x++; return 0; }
