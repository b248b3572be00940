/* A cast to a pointer shows no address, so `sums[j]` and `items[k]` stay apart. */
#include <stdint.h>
#include <stdio.h>
volatile int count = 1000;
int items[1000], sums[1000];
void *volatile tag;
int main(void) {
  int n = count;
  tag = (void *)(intptr_t)n;
  for (int i = 0; i < n; i++) items[i] = i;
  for (int j = 0; j < n; j += 100)
    for (int i = 0; i < 100; i++) sums[j] += items[j + i];
  printf("%d\n", sums[count - 100]);
  return 0;
}
