#include <stddef.h>
#include <stdio.h>
#include <string.h>

struct plain { unsigned a : 3; int b : 7; unsigned : 0; char c; unsigned d : 20, e : 32; _Bool f : 1; };
struct wide { long long a : 40; unsigned long long b : 33; unsigned short c : 9; int : 5; signed char d : 4; };
struct __attribute__((packed)) tight { char a; int b; unsigned c : 3; int d : 31; long long e : 61; double f; short g[2]; };
#pragma pack(push, 2)
struct paired { char a; int b; unsigned c : 30, d : 5; };
#pragma pack(pop)
struct partly { char a; int b __attribute__((packed)); char c; int d; };
union either { unsigned low : 4; int all : 17; char byte; };
enum __attribute__((packed)) small { ONE = 1, MOST = 255 };

static struct plain plain = {9, -3, 'x', .e = -1, 5};
static struct wide wide = {-5, 0x1ffffffff, 600, -8};
static struct tight tights[2] = {{1, 0x12345678, 5, -77, -123456789012345, 2.5, {3, 4}}};
static struct paired paired = {1, 2, 3, 4};

static void dump(const void *start, size_t size) {
  for (size_t i = 0; i < size; i++) printf("%02x", ((const unsigned char *)start)[i]);
  printf("\n");
}

int main(void) {
  dump(&plain, sizeof plain), dump(&wide, sizeof wide), dump(tights, sizeof tights), dump(&paired, sizeof paired);
  printf("%zu %zu %zu %zu\n", sizeof(struct partly), offsetof(struct partly, d), sizeof(union either), sizeof(enum small));

  for (int n = -70; n < 200; n += 89) {
    struct plain p = {n, n, .d = n * 9999, 7};
    struct wide w = {.b = n};
    struct tight *t = &tights[n & 1];
    printf("%d %d %d %u %d: ", p.a, p.b, p.d, p.e, p.a - 8 < 0);
    printf("%d ", p.b += 60), printf("%d ", p.a--), printf("%d ", p.f = n), printf("%lld ", (long long)(w.a = n * 0x123456789ll));
    w.c = n, w.d = n, t->d = n, t->c ^= n, t->e = t->e * 3 + n, t->f += n, t->g[n & 1]++, t->b--;
    printf("%d %d %lld %llu %d %d ", p.a, p.b, (long long)w.a, (unsigned long long)w.b, w.c, w.d);
    printf("%d %d %d %lld %g %d\n", t->b, t->c, t->d, (long long)t->e, t->f, t->g[0]);
    union either u = {.all = n};
    paired.d = u.low, paired.c -= u.all;
  }
  tights[1] = tights[0];
  dump(tights, sizeof tights), dump(&paired, sizeof paired);
  return plain.a;
}
