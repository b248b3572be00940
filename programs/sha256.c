/* SHA-256 (FIPS 180-4), with its constants derived from the primes. Checked on "abc". */
#include <stdint.h>
#include <stdio.h>

typedef struct {
  uint32_t state[8];
  uint8_t block[64];
  uint32_t length;
} Hash;

/* A fixed-point number in 16-bit limbs, lowest first. */
typedef struct {
  uint16_t limb[8];
} Big;

static uint32_t round_constants[64], initial_state[8];

static Big multiply(const Big *a, const Big *b) {
  Big product = {{0}};
  for (int i = 0; i < 3; i++) {
    uint32_t carry = 0;
    for (int j = 0; i + j < 8; j++) {
      carry += product.limb[i + j] + (uint32_t)a->limb[i] * b->limb[j];
      product.limb[i + j] = carry;
      carry >>= 16;
    }
  }
  return product;
}

/* The first 32 bits of the fraction of the square or cube root. */
static uint32_t root_fraction(int prime, int degree) {
  Big root = {{0}};
  for (int bit = 34; bit >= 0; bit--) {
    root.limb[bit / 16] ^= 1 << bit % 16;
    Big power = multiply(&root, &root);
    if (degree == 3) power = multiply(&root, &power);
    if (power.limb[2 * degree] >= prime) root.limb[bit / 16] ^= 1 << bit % 16;
  }
  return root.limb[0] | (uint32_t)root.limb[1] << 16;
}

static void derive_constants(void) {
  for (int n = 2, count = 0; count < 64; n++) {
    int divisor = 2;
    while (n % divisor) divisor++;
    if (divisor < n) continue;
    if (count < 8) initial_state[count] = root_fraction(n, 2);
    round_constants[count++] = root_fraction(n, 3);
  }
}

#define ROTATE(x, n) ((x) >> (n) | (x) << (32 - (n)))

static void compress(Hash *hash) {
  uint32_t w[64], *state = hash->state;
  const uint8_t *byte = hash->block;
  for (int i = 0; i < 16; i++, byte += 4) w[i] = (uint32_t)byte[0] << 24 | byte[1] << 16 | byte[2] << 8 | byte[3];
  for (int i = 16; i < 64; i++) {
    uint32_t x = w[i - 15], y = w[i - 2];
    w[i] = w[i - 16] + (ROTATE(x, 7) ^ ROTATE(x, 18) ^ x >> 3) + w[i - 7] + (ROTATE(y, 17) ^ ROTATE(y, 19) ^ y >> 10);
  }
  uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
  uint32_t e = state[4], f = state[5], g = state[6], h = state[7];
  for (int i = 0; i < 64; i++) {
    uint32_t t1 = h + (ROTATE(e, 6) ^ ROTATE(e, 11) ^ ROTATE(e, 25)) + ((e & f) ^ (~e & g)) + round_constants[i] + w[i];
    uint32_t t2 = (ROTATE(a, 2) ^ ROTATE(a, 13) ^ ROTATE(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    h = g, g = f, f = e, e = d + t1;
    d = c, c = b, b = a, a = t1 + t2;
  }
  state[0] += a, state[1] += b, state[2] += c, state[3] += d;
  state[4] += e, state[5] += f, state[6] += g, state[7] += h;
}

static void absorb(Hash *hash, uint8_t byte) {
  hash->block[hash->length++ % 64] = byte;
  if (hash->length % 64 == 0) compress(hash);
}

static Hash digest(const char *text, int repeats) {
  Hash hash = {.length = 0};
  for (int i = 0; i < 8; i++) hash.state[i] = initial_state[i];
  while (repeats--)
    for (const char *next = text; *next; next++) absorb(&hash, *next);
  uint32_t bits = 8 * hash.length;
  absorb(&hash, 0x80);
  while (hash.length % 64 != 60) absorb(&hash, 0);
  for (int shift = 24; shift >= 0; shift -= 8) absorb(&hash, bits >> shift);
  return hash;
}

int main(void) {
  derive_constants();
  Hash known = digest("abc", 1), longer = digest("0123456789abcdef", 500);
  printf("%08x%08x\n", longer.state[0], longer.state[1]);
  return known.state[0] != 0xba7816bf || known.state[7] != 0xf20015ad;
}
