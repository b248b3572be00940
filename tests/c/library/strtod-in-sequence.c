/* strtod walks through a long text of numbers. */
#include <stdio.h>
#include <stdlib.h>
char text[40000 * 8 + 1];
int main(void) {
  char *p = text;
  for (int i = 0; i < 40000; i++) p += sprintf(p, "%d.5 ", 10000 + i);
  double sum = 0;
  for (p = text; p[0] && p[1];) sum += strtod(p, &p);
  printf("%.1f\n", sum);
  return 0;
}
