int main() { if (even(10)) printInt(1); else printInt(0); }
bool even(int n) { return n == 0 || odd(n - 1); }
bool odd(int n) { return n != 0 && even(n - 1); }
