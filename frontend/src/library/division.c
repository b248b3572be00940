/* Division of 64-bit integers, under the names that gcc calls it by. */

typedef unsigned long long wide;

/* A divisor of 16 bits lets the machine's own division take a 16-bit digit at a time. */
static wide divide_by_half(wide dividend, unsigned divisor, int wants_remainder) {
  unsigned high = dividend >> 32, low = dividend;
  unsigned middle = high % divisor << 16 | low >> 16;
  unsigned bottom = middle % divisor << 16 | (low & 0xffff);
  if (wants_remainder) return bottom % divisor;
  return (wide)(high / divisor) << 32 | middle / divisor << 16 | bottom / divisor;
}

static wide divide(wide dividend, wide divisor, int wants_remainder) {
  if ((dividend | divisor) >> 32 == 0) {
    unsigned a = dividend, b = divisor;
    return wants_remainder ? a % b : a / b;
  }
  if (divisor >> 16 == 0) return divide_by_half(dividend, divisor, wants_remainder);

  /* Long division, a bit at a time, from where the divisor first fits. */
  int places = 0;
  while (divisor <= dividend >> 8) divisor <<= 8, places += 8;
  while (divisor <= dividend >> 1) divisor <<= 1, places++;
  wide quotient = 0;
  for (; places >= 0; places--, divisor >>= 1) {
    quotient <<= 1;
    if (dividend >= divisor) dividend -= divisor, quotient |= 1;
  }
  return wants_remainder ? dividend : quotient;
}

wide __udivdi3(wide a, wide b) { return divide(a, b, 0); }
wide __umoddi3(wide a, wide b) { return divide(a, b, 1); }

long long __divdi3(long long a, long long b) {
  wide quotient = divide(a < 0 ? -a : a, b < 0 ? -b : b, 0);
  return (a ^ b) < 0 ? -quotient : quotient;
}

long long __moddi3(long long a, long long b) {
  wide remainder = divide(a < 0 ? -a : a, b < 0 ? -b : b, 1);
  return a < 0 ? -remainder : remainder;
}
