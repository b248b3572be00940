/* A pointer's bytes are copied through a table, with no cast. */
#include <stdio.h>
int a = 1, b = 2;
unsigned char same[256];
int main(void) {
  for (int i = 0; i < 256; i++) same[i] = i;
  int *p = &a, *q = &b;
  for (unsigned i = 0; i < sizeof p; i++) ((unsigned char *)&q)[i] = same[((unsigned char *)&p)[i]];
  *q = 7;
  printf("%d %d\n", a, b);
  return 0;
}
