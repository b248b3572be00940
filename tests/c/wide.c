#include <inttypes.h>
#include <limits.h>
#include <stdio.h>

static long long values[] = {0, 1, -1, 10, 65535, 65536, -4294967296, 4294967295, 0x123456789abcdef0, LLONG_MIN, LLONG_MAX};
static unsigned long long total = 1ull << 40;
static struct { char tag; int64_t value; } boxed = {1, -5};
enum large { SMALL = 1, LARGE = 1ll << 35 };

static void mix(unsigned long long value) { total = (total ^ value) * 0x100000001b3 + (total >> 29); }
static long long third_of(int a, long long b, long long c, char d) { return a + b - c + d; }
static uint64_t factorial(int n) { return n ? n * factorial(n - 1) : 1; }

static int name(long long value) {
  switch (value) {
    case -1: return 1;
    case 4294967295: return 2;
    case LLONG_MIN: return 3;
    default: return 0;
  }
}

int main(void) {
  int count = sizeof values / sizeof *values;
  for (int i = 0; i < count; i++) {
    for (int j = 0; j < count; j++) {
      long long a = values[i], b = values[j];
      unsigned long long u = a, v = b;
      mix(a + b), mix(a - b), mix(a * b), mix(a & b), mix(a | ~b), mix(-a), mix(a * (int)b), mix(u * (unsigned)v);
      mix((a < b) | (a <= b) << 1 | (a > b) << 2 | (a >= b) << 3 | (a == b) << 4 | (a != b) << 5);
      mix((u < v) | (u <= v) << 1 | (u > v) << 2 | (u >= v) << 3 | (a && b) << 4 | !a << 5 | (a < 0u) << 6);
      if (b) mix(u / v), mix(u % v);
      if (b && (a != LLONG_MIN || b != -1)) mix(a / b), mix(a % b);
      mix(a ? b : 7), mix(third_of(i, a, b, j));
    }
    long long a = values[i];
    unsigned long long u = a;
    for (int n = 0; n < 64; n++) mix(a >> n), mix(u >> n), mix(u << n);
    mix(a >> 1), mix(a >> 32), mix(a >> 63), mix(u >> 31), mix(u >> 33), mix(u << 5), mix(u << 32), mix(u / 8), mix(u % 1024);
    mix(u = u << 32 | u >> 32), mix(u <<= 32), mix(u--), mix(++u), mix(boxed.value -= a), mix(boxed.value++);
    printf("%" PRId64 " %llx %d %d %d %d %016llx\n", a, u, (int)a, (short)a, (_Bool)a, name(a), total);
  }
  printf("%llu %lld %zu %zu %zu\n", factorial(20), 3000000000 * 3, sizeof 2147483648, sizeof 0x80000000, sizeof(enum large));
  printf("%d %d %lld\n", -1 < 1ull, -1ll < 1u, values[LARGE >> 34]);
  return total % 100;
}
