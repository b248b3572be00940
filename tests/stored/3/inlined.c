#include <stdio.h>

int samples[6] = {3, 1, 4, 1, 5, 9};
volatile int count = 6;
static int total;

static void add(int *to, int amount) { *to += amount; }

static int rise(int i) {
  add(&samples[i], i);
  return samples[i + 1] - samples[i];
}

int main(void) {
  for (int i = 0, n = count; i + 1 < n; i++) total += rise(i);
  printf("%d %d\n", total, samples[4]);
  return 0;
}
