/* The ChaCha20 stream cipher, checked on the block test vector of RFC 8439 and by a round trip. */
#include <stdint.h>
#include <stdio.h>

enum { MESSAGE_BYTES = 4000 };

struct cipher {
  uint32_t input[16];
  uint8_t keystream[64];
  unsigned used;
};

static uint8_t key[32], message[MESSAGE_BYTES], sealed[MESSAGE_BYTES];
static const uint8_t nonce[12] = {0, 0, 0, 9, 0, 0, 0, 0x4a};

static uint32_t little_endian(const uint8_t *bytes) {
  return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static void start(struct cipher *cipher, uint32_t counter) {
  const uint8_t *constant = (const uint8_t *)"expand 32-byte k";
  for (int i = 0; i < 4; i++) cipher->input[i] = little_endian(constant + 4 * i);
  for (int i = 0; i < 8; i++) cipher->input[4 + i] = little_endian(key + 4 * i);
  for (int i = 0; i < 3; i++) cipher->input[13 + i] = little_endian(nonce + 4 * i);
  cipher->input[12] = counter;
  cipher->used = sizeof cipher->keystream;
}

#define MIX(a, b, d, n) (x[a] += x[b], x[d] ^= x[a], x[d] = x[d] << (n) | x[d] >> (32 - (n)))
#define QUARTER_ROUND(a, b, c, d) (MIX(a, b, d, 16), MIX(c, d, b, 12), MIX(a, b, d, 8), MIX(c, d, b, 7))
#define FOUR(step, n) (step(n), step(n + 1), step(n + 2), step(n + 3))
#define SIXTEEN(step) (FOUR(step, 0), FOUR(step, 4), FOUR(step, 8), FOUR(step, 12))
#define LOAD(n) (x[n] = cipher->input[n])
#define FINISH(n) (sums[n] = x[n] + cipher->input[n])

static void refill(struct cipher *cipher) {
  uint32_t x[16], sums[16];
  SIXTEEN(LOAD);
  for (int round = 0; round < 20; round += 2) {
    QUARTER_ROUND(0, 4, 8, 12);
    QUARTER_ROUND(1, 5, 9, 13);
    QUARTER_ROUND(2, 6, 10, 14);
    QUARTER_ROUND(3, 7, 11, 15);
    QUARTER_ROUND(0, 5, 10, 15);
    QUARTER_ROUND(1, 6, 11, 12);
    QUARTER_ROUND(2, 7, 8, 13);
    QUARTER_ROUND(3, 4, 9, 14);
  }
  SIXTEEN(FINISH);
  uint8_t *out = cipher->keystream;
  for (int i = 0; i < 16; i++)
    for (uint32_t word = sums[i], left = 4; left; left--, word >>= 8) *out++ = word;
  cipher->input[12]++;
  cipher->used = 0;
}

static void apply(struct cipher *cipher, uint8_t *to, const uint8_t *from, unsigned length) {
  while (length--) {
    if (cipher->used == sizeof cipher->keystream) refill(cipher);
    *to++ = *from++ ^ cipher->keystream[cipher->used++];
  }
}

int main(void) {
  struct cipher cipher;
  for (int i = 0; i < 32; i++) key[i] = i;
  for (int i = 0; i < MESSAGE_BYTES; i++) message[i] = 'a' + i % 26;
  start(&cipher, 1);
  refill(&cipher);
  if (little_endian(cipher.keystream) != 0xe4e7f110 || little_endian(cipher.keystream + 60) != 0x4e3c50a2) return 1;

  start(&cipher, 2);
  apply(&cipher, sealed, message, MESSAGE_BYTES);
  printf("%08x\n", little_endian(sealed + MESSAGE_BYTES - 4));
  start(&cipher, 2);
  apply(&cipher, sealed, sealed, MESSAGE_BYTES);
  for (int i = 0; i < MESSAGE_BYTES; i++)
    if (sealed[i] != message[i]) return 2;
  return 0;
}
