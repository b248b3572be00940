/* The results of math.h that C defines to the bit, and the others to nine digits. */
#include "cases.h"
#include <math.h>

static const double corners[] = {0, -0.0, 1, -1, 0.5, -0.5, 2, -2, 2.5, -3, INFINITY, -INFINITY, NAN,
                                 0x1p-1074, 0x1p-1022, 0x1.fffffffffffffp1023, -0x1.fffffffffffffp1023};

static double random_real(void) {
  int kind = below(4);
  if (kind == 0) return PICK(corners);
  if (kind == 1) return double_of(random_pair() & ~(1ULL << 52));
  double whole = (int)random_integer();
  return ldexp(whole, -below(kind == 2 ? 3 : 34));
}

/* The sign of a NaN is left open. */
static void record_exact(const char *name, double x, double y, double result) {
  record("%s(%a, %a) %a", name, x, y, isnan(result) ? NAN : result);
}

#define EXACT(call) record_exact(#call, x, y, call)

static void exact(void) {
  REPEAT(150) {
    double x = random_real(), y = random_real(), z = random_real(), whole;
    float a = x, b = y, narrow_whole;
    int power = (int)random_integer() % 3000, exponent = 0;
    EXACT(ceil(x)), EXACT(floor(x)), EXACT(trunc(x)), EXACT(round(x)), EXACT(rint(x)), EXACT(nearbyint(x));
    EXACT(ceilf(a)), EXACT(floorf(a)), EXACT(truncf(a)), EXACT(roundf(a)), EXACT(rintf(a)), EXACT(nearbyintf(a));
    EXACT(fabs(x)), EXACT(sqrt(x)), EXACT(fmod(x, y)), EXACT(remainder(x, y)), EXACT(fdim(x, y));
    EXACT(fabsf(a)), EXACT(sqrtf(a)), EXACT(fmodf(a, b)), EXACT(remainderf(a, b)), EXACT(fdimf(a, b));
    EXACT(copysign(x, y)), EXACT(nextafter(x, y)), EXACT(fma(x, y, z));
    EXACT(ldexp(x, power)), EXACT(scalbn(x, power)), EXACT(ldexpf(a, power / 8)), EXACT(scalbnf(a, power / 8));
    EXACT(modf(x, &whole)), EXACT(whole), EXACT(modff(a, &narrow_whole)), EXACT(narrow_whole);
    /* Which zero is the greater is left open. */
    EXACT(fmax(x, y) + 0), EXACT(fmin(x, y) + 0), EXACT(fmaxf(a, b) + 0), EXACT(fminf(a, b) + 0);
    if (isfinite(x)) EXACT(frexp(x, &exponent)), EXACT(exponent);
    if (isfinite(a)) EXACT(frexpf(a, &exponent)), EXACT(exponent);
    if (fabs(x) < 2e9) record("%ld %ld %ld %ld", lrint(x), lround(x), lrintf(a), lroundf(a));
    if (fabs(x) < 9e18) record("%lld %lld", llrint(x), llround(x));
    record("%d %d %d%d%d%d%d%d", fpclassify(x), fpclassify(a), !isinf(x), !isfinite(x), !isnan(x), !isnormal(x),
           !isnormal(a), !signbit(x));
    record("%d%d%d%d%d%d", isgreater(x, y), isgreaterequal(x, y), isless(x, y), islessequal(x, y),
           islessgreater(x, y), isunordered(x, y));
  }
  sum_up("exact");
}

/* The odd factor moves a round result away from a tie in the ninth digit. */
static void record_close(const char *name, double x, double y, double result) {
  record("%s(%a, %a) %.8e", name, x, y, isnan(result) ? NAN : result * 0.987654321987);
}

#define CLOSE(call) record_close(#call, x, y, call)

static void close_to(double x, double y) {
  CLOSE(acos(x)), CLOSE(asin(x)), CLOSE(atan(x)), CLOSE(cos(x)), CLOSE(sin(x)), CLOSE(tan(x));
  CLOSE(acosh(x)), CLOSE(asinh(x)), CLOSE(atanh(x)), CLOSE(cosh(x)), CLOSE(sinh(x)), CLOSE(tanh(x));
  CLOSE(exp(x)), CLOSE(exp2(x)), CLOSE(expm1(x)), CLOSE(log(x)), CLOSE(log10(x)), CLOSE(log1p(x)), CLOSE(log2(x));
  CLOSE(cbrt(x)), CLOSE(erf(x)), CLOSE(erfc(x)), CLOSE(lgamma(x)), CLOSE(tgamma(x));
}

static void inexact(void) {
  for (int i = 0; i < COUNT(corners); i++) {
    close_to(corners[i], 0);
    for (int j = 0; j < COUNT(corners); j++) {
      double x = corners[i], y = corners[j];
      CLOSE(atan2(x, y)), CLOSE(hypot(x, y)), CLOSE(pow(x, y));
    }
  }
  sum_up("poles, zeros and infinities");
  REPEAT(100) {
    double x = random_real(), y = random_real();
    close_to(x, y);
    CLOSE(atan2(x, y)), CLOSE(hypot(x, y)), CLOSE(pow(x, y));
  }
  sum_up("to nine digits");
}

int main(void) {
  exact();
  inexact();

  /* Each argument of a macro is evaluated once. */
  double x = NAN, y = 1;
  SHOW(isunordered(x, y++) + islessgreater(x++, 0.0));
  SHOW(y);

  /* If the library says that it sets errno, it does. */
  errno = 0;
  volatile double result = log(-y);
  SHOW(!(math_errhandling & MATH_ERRNO) || errno == EDOM);
}
