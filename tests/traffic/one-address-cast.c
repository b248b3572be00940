/* Only the address of `other` becomes an integer, so `*sum` can stay in a register. */
#include <stdint.h>
volatile int count = 1000;
volatile uintptr_t tag;
int items[1000], sums[2], other[2];
static void add_up(int *sum, const int *in, int n) {
  for (int i = 0; i < n; i++) *sum += in[i];
}
void (*volatile adder)(int *, const int *, int) = add_up;
int main(void) {
  tag = (uintptr_t)other | 1;
  for (int i = 0, n = count; i < n; i++) items[i] = i;
  adder(sums + 1, items, count);
  *(int *)(tag - 1) = sums[1];
  return other[0] != 499500;
}
