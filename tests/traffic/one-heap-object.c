/* Each call of `malloc` gives an object of its own, so `*sum` can stay in a register. */
#include <stdio.h>
#include <stdlib.h>
volatile int count = 1000;
static void add_up(int *restrict sum, const int *restrict a, int n) {
  for (int i = 0; i < n; i++) *sum += a[i];
}
int main(void) {
  int n = count, *a = malloc(n * sizeof *a), *sum = malloc(sizeof *sum);
  for (int i = 0; i < n; i++) a[i] = i;
  *sum = 0;
  add_up(sum, a, n);
  printf("%d\n", *sum);
  return 0;
}
