int say(int n) { printInt(n); return n; }
int less(int a, int b) { return a - b; }
int main() { int x = 0; printInt(x + x++); printInt(less(say(1), less(say(2), say(4)))); say(5) > 0 && say(6) > 0; }
