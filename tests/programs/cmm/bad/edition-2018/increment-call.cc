int main() { ++main(); return 0; }
