#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static float third = 1.0f / 3;
static double table[] = {1e-320, -0.0, 0.1, 0.5, 2.5, -7.75, 16777217, 1e9, 123456.789e3, 0x1.8p-3};
static const struct { char tag; double wide; float narrow; } constant = {'c', 1 / 3.0, 1 / 3.0};
static const double folded = (float)0.1 + (long long)-2.9 + 1u / 2.0;
double seen, *addressed = &seen;

static double many(double a, int i, float b, double c, long long n, float d, double e, double f) {
  return a + i * b - c / n + d * e - f;
}

static float half(float x) { return x / 2; }
static double twice(double (*f)(double), double x) { return f(f(x)); }

static void print_bits(double x) {
  unsigned long long bits;
  memcpy(&bits, &x, sizeof bits);
  printf("%016llx ", bits);
}

static void arithmetic(double a, double b) {
  float x = a, y = b;
  print_bits(a + b), print_bits(a - b), print_bits(a * b), print_bits(-a);
  print_bits(x + y), print_bits(x - y), print_bits(x * y), print_bits(x * b);
  if (b) print_bits(a / b);
  printf("%d%d%d%d%d%d %d%d%d\n", a < b, a <= b, a == b, a != b, a >= b, a > b, !a, x && y, x ? 1 : 0);
}

static void conversions(double a) {
  printf("%d %lld %d %d", (int)a, (long long)a, (_Bool)a, fabs(a) < 100 ? (signed char)a : 0);
  if (a >= 0) printf(" %u %llu", (unsigned)(a * 4), (unsigned long long)(a * 1e10));
  printf(" %lld\n", (long long)(-a * 1e9));
}

int main(void) {
  int count = sizeof table / sizeof *table;
  for (int i = 0; i < count; i++) arithmetic(table[i], table[(3 * i + 1) % count]), conversions(table[i]);

  /* The last two lie just beside a tie, where rounding twice goes wrong. */
  static long long wide[] = {-1, 1 << 24 | 1, -9007199254740993, 0x4000004000000001, -0x4000004000000001};
  for (int i = 0; i < 5; i++) {
    unsigned long long u = wide[i];
    printf("%a %a %a %a %a\n", (double)wide[i], (float)wide[i], (double)u, (float)u, (float)(unsigned)u);
  }

  double zero = table[1], nan = zero / zero, infinite = 1 / -zero;
  printf("%d%d%d%d %f %f %f\n", nan == nan, nan != nan, nan < 1, !(nan >= 1), infinite, -infinite, NAN);
  printf("%d%d%d%d%d\n", !!isnan(nan), isinf(-infinite), isfinite(nan), !!signbit(zero), fpclassify(table[0]));

  union { float real; unsigned bits; } pun = {third};
  pun.bits ^= 1u << 31;
  int whole = 7;
  whole *= 1.5, whole -= third, third++, *addressed += whole;
  printf("%.9g %d %.9g %g %g %g %.17g\n", pun.real, whole, third, seen, constant.wide, constant.narrow, folded);
  printf("%.17g %g %zu %zu\n", many(1.5, 2, 0.1f, 7, 3, half(5), 0.25, 1e-3), twice(sqrt, 81), sizeof constant, sizeof 1.f);

  int power;
  double part, mantissa = frexp(table[0], &power), fraction = modf(-7.75, &part);
  printf("%g %d %g %g %g %a\n", mantissa, power, fraction, part, ldexp(3, 4), fma(0.1, 10, -1));
  for (double x = 0.3; x < 3; x += 0.9)
    printf("%.12f %.12f %.12f %.12f %.12f %.6f %g %g %g %ld\n", sin(x), exp(x), log10(x), pow(x, 2.5), atan2(x, -1),
           cosf(x), floor(-x), round(x), fmod(10, x), lround(-x));
  printf("%a %a %a %a\n", DBL_MAX, DBL_EPSILON, FLT_MIN, nextafter(1, 0));
  return table[4] * 2;
}
