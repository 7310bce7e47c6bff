int main() { printInt(1); return 3; printInt(2); }
