#include <stdio.h>
// int main() {
/* /* not nested */
int main() {
  int integer = 1; int returned = 2; int true1 = 3; int iffy_X9 = 4; # to the end
  printInt(integer + returned /**/ + true1 + iffy_X9);
  return 0;
}
