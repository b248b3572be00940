/* Generators whose state is the caller's, and those of BSD that need no seed. */

#include <stdlib.h>
#include <sys/random.h>

/* That of `lrand48`. */
static unsigned long long next48_of(unsigned short parts[3]) {
  unsigned long long state = (unsigned long long)parts[2] << 32 | (unsigned)parts[1] << 16 | parts[0];
  state = (state * 0x5deece66d + 11) & 0xffffffffffff;
  for (int i = 0; i < 3; i++) parts[i] = state >> 16 * i;
  return state;
}

long nrand48(unsigned short state[3]) { return next48_of(state) >> 17; }
long jrand48(unsigned short state[3]) { return next48_of(state) >> 16; }
double erand48(unsigned short state[3]) { return next48_of(state) * 0x1p-48; }

/* Three steps of the C standard's sample generator give 11, 10 and 10 bits, as under glibc. */
int rand_r(unsigned *state) {
  unsigned bits = 0;
  for (int step = 0; step < 3; step++) {
    *state = *state * 1103515245 + 12345;
    bits = bits << 10 | (*state >> 16 & (step == 0 ? 0x7ff : 0x3ff));
  }
  return bits;
}

void arc4random_buf(void *to, size_t n) { getrandom(to, n, 0); }

unsigned arc4random(void) {
  unsigned bits;
  arc4random_buf(&bits, sizeof bits);
  return bits;
}

unsigned arc4random_uniform(unsigned limit) {
  if (limit < 2) return 0;
  /* Without the first 2^32 mod limit numbers, every remainder is as likely. */
  unsigned bits = arc4random();
  while (bits < -limit % limit) bits = arc4random();
  return bits % limit;
}
