/* Hexadecimal constants, strtof and strtod round once. */
#include <stdio.h>
#include <stdlib.h>
int main(void) {
  printf("%a %a\n", 0x1.000001000000001p0f, 0x1.4000000000000001p-1073);
  printf("%a %a\n", strtof("0x1.000001000000001p0", NULL), strtod("0x1.4000000000000001p-1073", NULL));
  return 0;
}
