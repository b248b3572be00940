/* gcc's built-ins for bits and overflow, and the atomics. */
#include <stdatomic.h>
#include <stdio.h>

static const unsigned long long samples[] = {
    0, 1, 2, 3, 0x7f, 0x80, 0xffff, 0x12345678, 0x7fffffff, 0x80000000, 0xffffffff, 0x100000000,
    0x123456789abcdef0, 0x7fffffffffffffff, 0x8000000000000000, -0x80000000LL, -2LL, -1LL};
enum { COUNT = sizeof samples / sizeof *samples };

static const int folded[] = {__builtin_clz(5), __builtin_ctzll(1ULL << 40), __builtin_popcount(-1),
                             __builtin_ffs(0), __builtin_clrsb(-3), __builtin_clrsbll(0),
                             __builtin_bswap16(0x1234), __builtin_bswap32(0x12345678), __builtin_parity(7)};

static unsigned hash;
static void mix(unsigned long long value) { hash = (hash * 31 + (unsigned)value) * 31 + (value >> 32); }

#define TRY(op, A, B, R) { R result; mix(__builtin_##op##_overflow((A)a, (B)b, &result)); mix(result); }
#define TRY_ALL(A, B, R) TRY(add, A, B, R) TRY(sub, A, B, R) TRY(mul, A, B, R)

static void narrow(unsigned long long a, unsigned long long b) {
  TRY_ALL(int, int, int) TRY_ALL(unsigned, unsigned, unsigned) TRY_ALL(int, unsigned, signed char)
  unsigned sum;
  mix(__builtin_uadd_overflow(a, b, &sum)), mix(__builtin_mul_overflow_p((int)a, (int)b, (short)0));
}

static void wide(unsigned long long a, unsigned long long b) {
  TRY_ALL(long long, long long, long long)
  TRY_ALL(unsigned long long, long long, unsigned long long)
}

static void mixed(unsigned long long a, unsigned long long b) {
  TRY_ALL(unsigned, unsigned, long long) TRY_ALL(long long, unsigned long long, int)
}

int main(void) {
  for (int i = 0; i < COUNT; i++) {
    unsigned long long x = samples[i];
    unsigned low = x;
    printf("%d %d %d %d ", __builtin_popcountll(x), __builtin_parity(low), __builtin_ffs(low), __builtin_ffsll(x));
    printf("%d %d %x %x %llx", __builtin_clrsb(low), __builtin_clrsbll(x), __builtin_bswap16(low),
           __builtin_bswap32(low), __builtin_bswap64(x));
    if (low) printf(" %d %d", __builtin_clz(low), __builtin_ctzl(low));
    if (x) printf(" %d %d", __builtin_clzll(x), __builtin_ctzll(x));
    for (int j = 0; j < COUNT; j++) narrow(x, samples[j]), wide(x, samples[j]), mixed(x, samples[j]);
    printf(" %x\n", hash);
  }
  for (int i = 0; i < 9; i++) printf("%d ", folded[i]);

  char text[8];
  __builtin_memcpy(text, "abc", 4);
  printf("%d %g %d\n", (int)__builtin_strlen(text), __builtin_sqrt(2.25), !!__builtin_isnan(__builtin_nan("")));

  atomic_int count = 5;
  _Atomic(char *) name = text;
  atomic_flag flag = ATOMIC_FLAG_INIT;
  int expected = 6, plain = 1;
  printf("%d ", atomic_fetch_add(&count, 2));
  printf("%d ", atomic_compare_exchange_strong(&count, &expected, 20));
  printf("%d ", atomic_compare_exchange_strong(&count, &expected, 30));
  printf("%d %s ", atomic_load(&count), atomic_exchange(&name, text + 1));
  printf("%d", atomic_flag_test_and_set(&flag));
  printf("%d ", atomic_flag_test_and_set(&flag));
  printf("%d ", __sync_sub_and_fetch(&plain, 3));
  printf("%d ", __sync_val_compare_and_swap(&plain, -2, 4));
  printf("%d %s\n", plain, name);
  return 0;
}
