/* The GNU C that portable headers use, and C11's _Generic and wide literals. */
#include <stddef.h>
#include <stdio.h>

#if !__has_include(<stdio.h>) || __has_include("absent.h") || !__has_builtin(__builtin_expect)
#error the queries are wrong
#elif !__has_attribute(__unused__) || __has_attribute(musttail) || __has_builtin(__builtin_absent)
#error the queries are wrong
#endif

#define MAX(a, b) ({ __auto_type x_ = (a); typeof(b) y_ = (b); x_ > y_ ? x_ : y_; })
#define KIND(x) _Generic((x), char: 1, signed char: 2, int: 3, long: 4, char *: 5, const char *: 6, \
                         double: 7, long double: 8, default: 0)

typedef enum colour colour;
enum colour { RED, GREEN };

struct pair { int a; short b; };
static const struct pair origin = {1, 2};
static struct pair pairs[] = {(struct pair){3, 4}, origin, [3 ... 4].b = 9};
static unsigned char classes[128] = {['0' ... '9'] = 1, ['a' ... 'f'] = 2, ['c'] = 3, 4};
static int square[3][3] = {[0 ... 2][1 ... 2] = 5};
static _Thread_local int per_thread = 3;
static int calls, zero = (int){0};

static int next(void) { return ++calls; }
static float half(float x) { return x / 2; }

static struct pair swapped(struct pair p) {
  return ({ struct pair q = {p.b, p.a}; q; });
}

static int add_pairs(struct pair p, struct pair q) { return p.a * 1000 + p.b * 100 + q.a * 10 + q.b; }

static int leaves_early(int n) {
  int sum = 0;
  for (int i = 0; i < 10; i++) sum += ({ if (i == n) break; if (i & 1) continue; i * i; });
  return sum + ({ if (n > 20) return -1; 1; });
}

static int range(unsigned x) {
  switch (x) {
  case 0 ... 9: return 1;
  case 10: return 2;
  case 20 ... 29: case 40 ... 40: return 3;
  case 0x7ffffff0 ... 0x8000000f: return 4;
  case 0xfffffff0 ... 0xffffffff: return 5;
  }
  return 0;
}

static int wide_range(long long x) {
  switch (x) {
  case -5 ... 5: return 1;
  case 1LL << 40 ... 1LL << 41: return 2;
  default: return 0;
  }
}

static int threaded(const char *code) {
  static void *const labels[] = {&&stop, &&twice, &&increment, &&relative};
  static const int distances[] = {&&stop - &&stop, &&twice - &&stop};
  int value = 1;
  goto *labels[*code++];
twice: value *= 2; goto *labels[*code++];
increment: value++; goto *labels[*code++];
relative: goto *(&&stop + distances[*code++]);
stop: return value;
}

int main(void) {
  int bigger = MAX(next(), MAX(0, next() - 5));
  printf("%d %g %d\n", bigger, MAX(1, 2.5), calls);
  const char *text = "x";
  char letters[2];
  printf("%d%d%d%d%d", KIND(*letters), KIND((signed char)1), KIND('a'), KIND(1L), KIND(letters));
  printf("%d%d%d%d %g\n", KIND(text), KIND(1.0), KIND(1.0L), KIND(1u), _Generic(1.f, float: half)(3));
  printf("%d%d%d\n", __builtin_types_compatible_p(const int, int), __builtin_types_compatible_p(int[], int[2]),
         __builtin_types_compatible_p(char *, const char *));
  printf("%d %d\n", __builtin_choose_expr(__builtin_constant_p(2 + 3), 7, "no"), __builtin_constant_p(calls));

  int first = next() ?: 100, second = (calls - 3) ?: next();
  printf("%d %d %s\n", first, second, (char *)0 ?: "fallback");
  printf("%d\n", add_pairs(swapped(origin), ({ struct pair p = swapped(pairs[0]); p.a++; p; })));
  printf("%d %d %d\n", leaves_early(5), leaves_early(30), (int)(sizeof pairs / sizeof *pairs));
  printf("%d %d %d%d%d%d %d%d\n", pairs[1].b, pairs[4].b, classes['9'], classes['b'], classes['c'], classes['d'],
         square[2][0], square[2][2]);
  unsigned samples[] = {0, 9, 10, 11, 25, 40, 0x7fffffef, 0x7fffffff, 0x80000000, 0x80000010, -1};
  for (int i = 0; i < 11; i++) printf("%d", range(samples[i]));
  printf(" %d%d%d\n", wide_range(-5), wide_range(6), wide_range(3LL << 39));
  colour green = GREEN;
  __asm__ volatile("" ::: "memory");
  printf("%d %d %d\n", threaded("\1\2\3\1\2\3\0"), green + per_thread + zero, (int)__alignof__(origin.b));

  wchar_t wide[] = L"a\u00e9" "\x41" "€";
  unsigned short halves[] = u"\U0001F600";
  printf("%d %ld %ld %ld", (int)sizeof wide, (long)wide[1], (long)wide[3], (long)L"xy"[2]);
  printf(" %x %x %d %d %d\n", halves[0], halves[1], (int)sizeof u'a', U'é', (int)sizeof u8"é");
  return 0;
}
