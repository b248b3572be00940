/* `s.items[i]` is never `s.used`, so that is stored once. */
#include <stdio.h>
struct { int used, items[1000]; } s;
volatile int count = 1000;
int main(void) {
  for (int i = 0, n = count; i < n; i++) s.items[s.used++] = i;
  printf("%d\n", s.items[s.used - 1]);
  return 0;
}
