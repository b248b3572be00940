/* Tail recursion with a 64-bit result is a loop. */
#include <stdio.h>
volatile int count = 1000;
static long long sum(int n, long long so_far) { return n ? sum(n - 1, so_far + n) : so_far; }
int main(void) {
  printf("%lld\n", sum(count, 0));
  return 0;
}
