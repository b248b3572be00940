/* Promotions, conversions and every operator, on values that no pass can know. */
#include <limits.h>
#include <stdint.h>
#include <stdio.h>

static int samples[] = {0, 1, -1, 7, 127, 128, 255, -129, 40000, INT_MAX, INT_MIN + 1};

#define EXERCISE(name, A, B)                                                              \
  static unsigned name(A a, B b) {                                                        \
    unsigned h = a + b, shift = b & 15;                                                   \
    h = h * 31 + (a - b), h = h * 31 + a * b, h = h * 31 + (a & b | a ^ ~b);              \
    if (b) h = h * 31 + a / b, h = h * 31 + a % b;                                        \
    h = h * 31 + (a < b) + 2 * (a <= b) + 4 * (a > b) + 8 * (a >= b) + 16 * (a == b);     \
    h = h * 31 + (a >> shift) + ((unsigned)a << shift) + -a + +b + !a + (a && b) + (a || b); \
    A c = b, d = a;                                                                       \
    h = h * 31 + c++, h = h * 31 + --c, h = h * 31 + (d += b), h = h * 31 + (d *= 3);     \
    h = h * 31 + (d >>= 1), h = h * 31 + (d /= 3), h = h * 31 + (a ? b : d);              \
    return h + sizeof(a + b) + sizeof a;                                                  \
  }

EXERCISE(chars, char, unsigned char)
EXERCISE(shorts, unsigned short, short)
EXERCISE(mixed, int, unsigned)
EXERCISE(longs, long, unsigned short)
EXERCISE(wide, unsigned long, signed char)
EXERCISE(bools, _Bool, int)

enum colour { RED, GREEN = 5, BLUE };
enum sign { MINUS = -1, PLUS = 1 };

int main(void) {
  for (unsigned i = 0; i < sizeof samples / sizeof *samples; i++) {
    unsigned h[6] = {0};
    for (int *b = samples; b < samples + 11; b++) {
      int a = samples[i];
      h[0] += chars(a, *b), h[1] += shorts(a, *b), h[2] += mixed(a, *b);
      h[3] += longs(a, *b), h[4] += wide(a, *b), h[5] += bools(a, *b);
    }
    printf("%x %x %x %x %x %x\n", h[0], h[1], h[2], h[3], h[4], h[5]);
  }
  int least = -2147483648;
  uint32_t most = 4294967295;
  printf("%d %u %d %d\n", least, most, least == -2147483648, -1L < 1U);
  printf("%d %d %d %d %u\n", 0x1F, 017, 0b101, 10ul > 9Lu, 0xFFFFFFFF / 2);
  printf("%d %d %d %d %d %d\n", 'a', '\n', '\377', '\x41', '\'', 'ab');
  printf("%d %d %d\n", BLUE, (enum colour)-1 > 0, (enum sign)-1 > 0);
  printf("%zu %zu %zu %zu\n", sizeof(long), sizeof(void *), sizeof 'a', sizeof "ab" "c");
  return (1 + 2 * 3 << 1 > 5 == 1 & 3 ^ 4 | 8) + (1 ? 2 : 0 ? 3 : 4) + 20 - 5 - 3;
}
