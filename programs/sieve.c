/* A segmented sieve that also finds twin primes and the widest gap. Below 50,000 there are 5,133
   primes and 705 pairs of twins. */
#include <stdio.h>

enum { LIMIT = 50000, SEGMENT = 1000, ROOT = 224 };

static int small_primes[ROOT], next_multiple[ROOT], is_composite[SEGMENT];

static int find_small_primes(void) {
  int count = 0;
  for (int n = 2; n < ROOT; n++) {
    int i = 0;
    while (i < count && n % small_primes[i]) i++;
    if (i < count) continue;
    next_multiple[count] = n * n;
    small_primes[count++] = n;
  }
  return count;
}

int main(void) {
  int sievers = find_small_primes(), primes = 0, twins = 0, previous = 2, widest = 0;
  for (int base = 0; base < LIMIT; base += SEGMENT) {
    for (int i = 0; i < SEGMENT; i++) is_composite[i] = base + i < 2;
    for (int i = 0; i < sievers; i++) {
      int prime = small_primes[i], at = next_multiple[i] - base;
      for (; at < SEGMENT; at += prime) is_composite[at] = 1;
      next_multiple[i] = base + at;
    }
    for (int i = 0; i < SEGMENT; i++) {
      if (is_composite[i]) continue;
      int gap = base + i - previous;
      primes++;
      twins += gap == 2;
      if (gap > widest) widest = gap;
      previous += gap;
    }
  }
  printf("%d primes, %d twins, widest gap %d\n", primes, twins, widest);
  return primes != 5133 || twins != 705;
}
