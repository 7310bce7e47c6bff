int f() { return printInt(1); }
int main() { return 0; }
