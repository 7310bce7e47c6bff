void say(int);
int main(void) {
  int a = 1, b, c = a + 1;;
  b = 20; b += 2; b -= 1; b *= 2; b /= 4; b %= 6;
  say(b + c); say(-1);
  if (!false) printDouble(1e3 + .5 + 5.);
  if (true) if (false) say(1); else say(2);
  return 0;
}
void say(int n) { if (n < 0) return; printInt(n); }
