/* The functions of math.h that are not instructions. */

#include <math.h>

union bits {
  double real;
  long long integer;
};

int __quadc_multiplyadd(double a, double b, double c, double *result);

int __quadc_classify(double value, double least_normal) {
  double size = fabs(value);
  if (size != size) return FP_NAN;
  if (size == HUGE_VAL) return FP_INFINITE;
  if (size == 0) return FP_ZERO;
  return size < least_normal ? FP_SUBNORMAL : FP_NORMAL;
}

int __quadc_is_infinite(double value) { return (value == HUGE_VAL) - (value == -HUGE_VAL); }
int __quadc_is_less_or_greater(double a, double b) { return a < b || a > b; }

double fma(double a, double b, double c) {
  double result;
  __quadc_multiplyadd(a, b, c, &result);
  return result;
}

double frexp(double value, int *power) {
  *power = 0;
  if (value == 0 || !isfinite(value)) return value;
  /* A subnormal number's exponent says nothing until it is scaled up. */
  int scale = fabs(value) < 0x1p-1022 ? 64 : 0;
  union bits bits = {ldexp(value, scale)};
  *power = (int)(bits.integer >> 52 & 0x7ff) - 1022 - scale;
  return ldexp(value, -*power);
}

double modf(double value, double *whole) {
  *whole = trunc(value);
  return copysign(fabs(value) == HUGE_VAL ? 0 : value - trunc(value), value);
}

float modff(float value, float *whole) {
  double wide, fraction = modf(value, &wide);
  *whole = wide;
  return fraction;
}

double nextafter(double from, double to) {
  if (isunordered(from, to)) return from + to;
  if (from == to) return to;
  if (from == 0) return copysign(0x1p-1074, to);
  union bits bits = {from};
  bits.integer += (from < to) == (from > 0) ? 1 : -1;
  return bits.real;
}

double fdim(double a, double b) { return a <= b ? 0 : a - b; }
float fdimf(float a, float b) { return a <= b ? 0 : a - b; }
float frexpf(float value, int *power) { return frexp(value, power); }
double nan(const char *payload) { return NAN; }
double nearbyint(double value) { return rint(value); }
float nearbyintf(float value) { return rintf(value); }
double scalbn(double value, int power) { return ldexp(value, power); }
float scalbnf(float value, int power) { return ldexpf(value, power); }
long lrint(double value) { return rint(value); }
long lrintf(float value) { return rint(value); }
long lround(double value) { return round(value); }
long lroundf(float value) { return round(value); }
long long llrint(double value) { return rint(value); }
long long llround(double value) { return round(value); }
