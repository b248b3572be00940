#include <stdlib.h>

int abs(int n) { return n < 0 ? -n : n; }
long labs(long n) { return n < 0 ? -n : n; }
long long llabs(long long n) { return n < 0 ? -n : n; }

div_t div(int a, int b) { return (div_t){a / b, a % b}; }
ldiv_t ldiv(long a, long b) { return (ldiv_t){a / b, a % b}; }
lldiv_t lldiv(long long a, long long b) { return (lldiv_t){a / b, a % b}; }

/* C leaves overflow open. Like glibc's, this stops at the nearest `int`. */
int atoi(const char *s) {
  while (*s == ' ' || (unsigned)*s - '\t' <= '\r' - '\t') s++;
  unsigned is_negative = *s == '-', n = 0;
  if (*s == '-' || *s == '+') s++;
  for (unsigned digit; (digit = *s++ - '0') <= 9;) {
    if (n > (2147483647 + is_negative - digit) / 10) return 2147483647 + is_negative;
    n = n * 10 + digit;
  }
  return is_negative ? -n : n;
}

long atol(const char *s) { return atoi(s); }

/* The additive generator r[i] = r[i - 3] + r[i - 31], seeded so that it gives glibc's sequence. */
static unsigned rand_state[31];
static int rand_place = -1;

static int next_random(void) {
  int place = rand_place;
  rand_place = (place + 1) % 31;
  return (rand_state[(place + 3) % 31] += rand_state[place]) >> 1;
}

void srand(unsigned seed) {
  int word = rand_state[0] = seed ? seed : 1;
  for (int i = 1; i < 31; i++) {
    /* word * 16807 modulo 2^31 - 1, without overflow. */
    word = 16807 * (word % 127773) - 2836 * (word / 127773);
    rand_state[i] = word += word < 0 ? 2147483647 : 0;
  }
  rand_place = 0;
  for (int i = 0; i < 310; i++) next_random();
}

int rand(void) {
  if (rand_place < 0) srand(1);
  return next_random();
}

void srandom(unsigned seed) { srand(seed); }
long random(void) { return rand(); }

/* The 48-bit linear congruential generator that POSIX defines. */
static unsigned long long state48;

static unsigned long long next48(void) { return state48 = (state48 * 0x5deece66d + 11) & 0xffffffffffff; }

void srand48(long seed) { state48 = (unsigned long long)(unsigned)seed << 16 | 0x330e; }
long lrand48(void) { return next48() >> 17; }
double drand48(void) { return next48() * 0x1p-48; }
long mrand48(void) { return next48() >> 16; }
