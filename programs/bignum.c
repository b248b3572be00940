/* Long arithmetic on 16-bit limbs: 200 digits of pi by Machin's formula, and a check that
   (pi / 3)^2 equals pi^2 / 9. */
#include <stdint.h>
#include <stdio.h>

enum { LIMBS = 48, DIGITS = 200 };

/* A fixed-point number. The first limb is the whole part. */
typedef struct {
  uint16_t limb[LIMBS];
} Number;

/* Says whether the quotient is not zero. */
static int divide(Number *quotient, const Number *dividend, uint32_t divisor) {
  uint32_t remainder = 0, any = 0;
  for (int i = 0; i < LIMBS; i++) {
    remainder = remainder << 16 | dividend->limb[i];
    any |= quotient->limb[i] = remainder / divisor;
    remainder %= divisor;
  }
  return any != 0;
}

static void accumulate(Number *sum, const Number *term, int factor) {
  int32_t carry = 0;
  for (int i = LIMBS - 1; i >= 0; i--) {
    carry += sum->limb[i] + factor * term->limb[i];
    sum->limb[i] = carry;
    carry >>= 16;
  }
}

/* Column by column, with the sum of each in two halves. */
static Number multiply(const Number *a, const Number *b) {
  Number product;
  uint32_t low = 0;
  for (int column = 2 * LIMBS - 2; column >= 0; column--) {
    uint32_t high = 0;
    int first = column < LIMBS ? 0 : column - LIMBS + 1;
    for (int i = first, j = column - first; j >= first; i++, j--) {
      uint32_t part = (uint32_t)a->limb[i] * b->limb[j];
      low += part & 0xffff;
      high += part >> 16;
    }
    if (column < LIMBS) product.limb[column] = low;
    low = (low >> 16) + high;
  }
  return product;
}

static Number arctangent_of_reciprocal(uint32_t n) {
  Number sum = {{0}}, power = {{n}}, term;
  for (int odd = 1; divide(&power, &power, n * n); odd += 2) {
    divide(&term, &power, odd);
    accumulate(&sum, &term, odd & 2 ? -1 : 1);
  }
  return sum;
}

static void write_fraction(char *digits, Number number) {
  for (int i = 0; i < DIGITS; i++) {
    number.limb[0] = 0;
    accumulate(&number, &number, 9);
    digits[i] = '0' + number.limb[0];
  }
  digits[DIGITS] = '\0';
}

int main(void) {
  Number pi = {{0}}, fifth = arctangent_of_reciprocal(5), small = arctangent_of_reciprocal(239), third;
  accumulate(&pi, &fifth, 16);
  accumulate(&pi, &small, -4);
  char digits[DIGITS + 1];
  write_fraction(digits, pi);
  printf("%d.%s\n", pi.limb[0], digits);
  for (const char *known = "14159265358979323846264338327950288", *found = digits; *known; known++, found++)
    if (*known != *found) return 1;

  divide(&third, &pi, 3);
  Number square = multiply(&pi, &pi), ninth = multiply(&third, &third);
  divide(&square, &square, 9);
  for (int i = 0; i < LIMBS - 2; i++)
    if (square.limb[i] != ninth.limb[i]) return 2;
  return 0;
}
