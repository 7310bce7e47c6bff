int main() {
  for (int i = 0; i < 9; i++) { if (i == 1) continue; if (i == 3) break; printInt(i); }
  int i = 5;
  for (;;) { while (true) break; if (++i > 6) break; }
  for (i = i * 2; i < 0;) ;
  printInt(i);
  for (int i = 0; i < 1; i++) { int i = 8; printInt(i); }
  return 0;
}
