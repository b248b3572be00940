/* SipHash-2-4 (Aumasson and Bernstein, 2012), whose state is four 64-bit words. The paper's example
   hashes the bytes 0 to 14, under the key of bytes 0 to 15, to a129ca6149be45e5. */
#include <stdio.h>

typedef unsigned long long word;

#define ROTATE(x, n) ((x) << (n) | (x) >> (64 - (n)))

static word little_endian(const unsigned char *bytes, int count) {
  word value = 0;
  while (count--) value = value << 8 | bytes[count];
  return value;
}

static word siphash(const unsigned char *key, const unsigned char *message, int length) {
  word k0 = little_endian(key, 8), k1 = little_endian(key + 8, 8);
  word v0 = k0 ^ 0x736f6d6570736575, v1 = k1 ^ 0x646f72616e646f6d;
  word v2 = k0 ^ 0x6c7967656e657261, v3 = k1 ^ 0x7465646279746573;

  /* The last block holds the length, and one more pass finishes. */
  for (int left = length; left >= -8; left -= 8, message += left >= 0 ? 8 : 0) {
    word block = 0;
    if (left >= 8) block = little_endian(message, 8);
    else if (left >= 0) block = little_endian(message, left) | (word)length << 56;
    else v2 ^= 0xff;

    v3 ^= block;
    for (int round = left < 0 ? 4 : 2; round; round--) {
      v0 += v1, v1 = ROTATE(v1, 13) ^ v0, v0 = ROTATE(v0, 32);
      v2 += v3, v3 = ROTATE(v3, 16) ^ v2;
      v0 += v3, v3 = ROTATE(v3, 21) ^ v0;
      v2 += v1, v1 = ROTATE(v1, 17) ^ v2, v2 = ROTATE(v2, 32);
    }
    v0 ^= block;
  }
  return v0 ^ v1 ^ v2 ^ v3;
}

int main(void) {
  unsigned char bytes[100];
  for (int i = 0; i < 100; i++) bytes[i] = i;
  word sum = 0;
  for (int length = 0; length <= 100; length++) sum += siphash(bytes, bytes, length);
  printf("%016llx, which is %llu modulo a million\n", sum, sum % 1000000);
  return siphash(bytes, bytes, 15) != 0xa129ca6149be45e5;
}
