/* No function whose address is taken names `total`, so it stays in a register across the calls. */
#include <stdio.h>
int total;
volatile int count = 1000;
static int next(int x) { return x + 1; }
static int twice(int x) { return x * 2; }
int (*steps[2])(int) = { next, twice };
int main(void) {
  for (int i = 0, n = count; i < n; i++) {
    int result = steps[i & 1](i);
    total += result;
  }
  printf("%d\n", total);
  return 0;
}
