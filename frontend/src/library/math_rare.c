/* The functions of math.h that few programs call. They are apart, so that the rest compiles faster. */

#define _GNU_SOURCE
#include <limits.h>
#include <math.h>

int ilogb(double x) {
  if (x == 0 || isnan(x)) return FP_ILOGB0;
  if (!isfinite(x)) return INT_MAX;
  int power;
  frexp(x, &power);
  return power - 1;
}

double logb(double x) {
  if (x == 0) return -HUGE_VAL;
  return isfinite(x) ? ilogb(x) : fabs(x);
}

/* The quotient has its sign and its last three bits. */
double remquo(double x, double y, int *quotient) {
  double rest = remainder(x, y);
  *quotient = 0;
  if (isnan(rest) || !isfinite(y)) return rest;
  /* Whole multiples of 8y change neither. What is left is small enough to divide exactly. */
  double divisor = fabs(y), reduced = fmod(fabs(x), 8 * divisor);
  int count = lrint(reduced / divisor - remainder(reduced, divisor) / divisor);
  *quotient = signbit(x) == signbit(y) ? count : -count;
  return rest;
}

double nexttoward(double from, long double to) { return nextafter(from, to); }

float nexttowardf(float from, long double to) {
  if (isunordered(from, to)) return from + to;
  if (from == to) return to;
  if (from == 0) return copysign(0x1p-149, to);
  union { float real; int integer; } bits = {from};
  bits.integer += (from < to) == (from > 0) ? 1 : -1;
  return bits.real;
}

/* The product is exact in a `double`, but the sum would be rounded twice. So a sum that is not exact
   is made odd in its last bit, which keeps it off the ties of the second rounding (Boldo and
   Melquiond's rounding to odd). */
float fmaf(float a, float b, float c) {
  double product = (double)a * b;
  union { double real; long long integer; } sum = {product + c};
  if (!isfinite(sum.real)) return sum.real;
  double part_of_c = sum.real - product;
  double error = (product - (sum.real - part_of_c)) + (c - part_of_c);
  if (error != 0 && !(sum.integer & 1)) sum.integer += (error > 0) == (sum.real > 0) ? 1 : -1;
  return sum.real;
}

int ilogbf(float x) { return ilogb(x); }
float logbf(float x) { return logb(x); }
float nanf(const char *payload) { return NAN; }
float nextafterf(float from, float to) { return nexttowardf(from, to); }
float remquof(float x, float y, int *quotient) { return remquo(x, y, quotient); }
double scalbln(double x, long power) { return ldexp(x, power); }
float scalblnf(float x, long power) { return ldexpf(x, power); }
long long llrintf(float x) { return rint(x); }
long long llroundf(float x) { return round(x); }

int finite(double x) { return isfinite(x); }
double exp10(double x) { return pow(10, x); }
float exp10f(float x) { return pow(10, x); }

/* Below zero, the gamma function changes its sign at each integer. */
double lgamma_r(double x, int *sign) {
  int is_negative = x == 0 ? signbit(x) : x < 0 && x != floor(x) && fmod(floor(x), 2) != 0;
  *sign = is_negative ? -1 : 1;
  return lgamma(x);
}

void sincos(double x, double *sine, double *cosine) {
  *sine = sin(x);
  *cosine = cos(x);
}

void sincosf(float x, float *sine, float *cosine) {
  *sine = sinf(x);
  *cosine = cosf(x);
}
