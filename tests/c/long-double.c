/* Only what is exact in a `double`, since gcc's `long double` has more digits. */
#include <stdarg.h>
#include <stdio.h>

static long double scale = 2.5L, table[] = {1, 0x1.8p1L, -.25l};
struct sample { char tag; long double value; };

static long double sum(int count, ...) {
  va_list list;
  va_start(list, count);
  long double total = 0;
  while (count--) total += va_arg(list, long double);
  va_end(list);
  return total;
}

int main(void) {
  struct sample sample = {'x', scale * 3};
  float narrow = sample.value;
  long long wide = 1LL << 40;
  long double from_wide = wide;
  sample.value /= 4;
  sample.value++;
  printf("%g %g %lld\n", (double)sample.value, narrow, (long long)(from_wide * scale));
  printf("%g %d\n", (double)sum(3, table[0], table[1], table[2]), scale > 2.25f);
  return (int)-table[1] + 3;
}
