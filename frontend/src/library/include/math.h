#ifndef _MATH_H
#define _MATH_H

#include <features.h>

#define HUGE_VAL 1e999
#define HUGE_VALF 1e999F
#define HUGE_VALL 1e999L
#define INFINITY HUGE_VALF
#define NAN __quadc_nan

#define M_E 2.7182818284590452354
#define M_LOG2E 1.4426950408889634074
#define M_LOG10E 0.43429448190325182765
#define M_LN2 0.69314718055994530942
#define M_LN10 2.30258509299404568402
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.78539816339744830962
#define M_1_PI 0.31830988618379067154
#define M_2_PI 0.63661977236758134308
#define M_2_SQRTPI 1.12837916709551257390
#define M_SQRT2 1.41421356237309504880
#define M_SQRT1_2 0.70710678118654752440

#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define FP_ILOGB0 (-2147483647 - 1)
#define FP_ILOGBNAN FP_ILOGB0

/* No function reports an error, by `errno` or otherwise: an instruction gives only its result. */
#define MATH_ERRNO 1
#define MATH_ERREXCEPT 2
#define math_errhandling 0

typedef float float_t;
typedef double double_t;

/* Each of these is one instruction. */
double acos(double); float acosf(float);
double acosh(double); float acoshf(float);
double asin(double); float asinf(float);
double asinh(double); float asinhf(float);
double atan(double); float atanf(float);
double atanh(double); float atanhf(float);
double cbrt(double); float cbrtf(float);
double ceil(double); float ceilf(float);
double cos(double); float cosf(float);
double cosh(double); float coshf(float);
double erf(double); float erff(float);
double erfc(double); float erfcf(float);
double exp(double); float expf(float);
double exp2(double); float exp2f(float);
double expm1(double); float expm1f(float);
double fabs(double); float fabsf(float);
double floor(double); float floorf(float);
double lgamma(double); float lgammaf(float);
double log(double); float logf(float);
double log10(double); float log10f(float);
double log1p(double); float log1pf(float);
double log2(double); float log2f(float);
double rint(double); float rintf(float);
double round(double); float roundf(float);
double sin(double); float sinf(float);
double sinh(double); float sinhf(float);
double sqrt(double); float sqrtf(float);
double tan(double); float tanf(float);
double tanh(double); float tanhf(float);
double tgamma(double); float tgammaf(float);
double trunc(double); float truncf(float);
double atan2(double, double); float atan2f(float, float);
double copysign(double, double); float copysignf(float, float);
double fmax(double, double); float fmaxf(float, float);
double fmin(double, double); float fminf(float, float);
double fmod(double, double); float fmodf(float, float);
double hypot(double, double); float hypotf(float, float);
double pow(double, double); float powf(float, float);
double remainder(double, double); float remainderf(float, float);
double ldexp(double, int); float ldexpf(float, int);

double fdim(double, double); float fdimf(float, float);
double fma(double, double, double); float fmaf(float, float, float);
double frexp(double, int *); float frexpf(float, int *);
int ilogb(double); int ilogbf(float);
double logb(double); float logbf(float);
double modf(double, double *); float modff(float, float *);
double nan(const char *); float nanf(const char *);
double nearbyint(double); float nearbyintf(float);
double nextafter(double, double); float nextafterf(float, float);
double nexttoward(double, long double); float nexttowardf(float, long double);
double remquo(double, double, int *); float remquof(float, float, int *);
double scalbn(double, int); float scalbnf(float, int);
double scalbln(double, long); float scalblnf(float, long);
long lrint(double); long lrintf(float);
long lround(double); long lroundf(float);
long long llrint(double); long long llrintf(float);
long long llround(double); long long llroundf(float);

/* A `long double` has the representation of a `double`, so these call the functions above. */
long double acosl(long double); long double acoshl(long double); long double asinl(long double);
long double asinhl(long double); long double atanl(long double); long double atanhl(long double);
long double cbrtl(long double); long double ceill(long double); long double cosl(long double);
long double coshl(long double); long double erfl(long double); long double erfcl(long double);
long double expl(long double); long double exp2l(long double); long double expm1l(long double);
long double fabsl(long double); long double floorl(long double); long double lgammal(long double);
long double logl(long double); long double log10l(long double); long double log1pl(long double);
long double log2l(long double); long double rintl(long double); long double roundl(long double);
long double sinl(long double); long double sinhl(long double); long double sqrtl(long double);
long double tanl(long double); long double tanhl(long double); long double tgammal(long double);
long double truncl(long double); long double atan2l(long double, long double);
long double copysignl(long double, long double); long double fmaxl(long double, long double);
long double fminl(long double, long double); long double fmodl(long double, long double);
long double hypotl(long double, long double); long double powl(long double, long double);
long double remainderl(long double, long double); long double ldexpl(long double, int);
long double fdiml(long double, long double); long double fmal(long double, long double, long double);
long double frexpl(long double, int *); int ilogbl(long double); long double logbl(long double);
long double modfl(long double, long double *); long double nanl(const char *);
long double nearbyintl(long double); long double nextafterl(long double, long double);
long double nexttowardl(long double, long double); long double remquol(long double, long double, int *);
long double scalbnl(long double, int); long double scalblnl(long double, long);
long lrintl(long double); long lroundl(long double); long long llrintl(long double);
long long llroundl(long double);

#ifdef __USE_XOPEN
#define MAXFLOAT 0x1.fffffep127F
#endif

#ifdef __USE_MISC
int finite(double);
double lgamma_r(double, int *);
#endif

#ifdef __USE_GNU
double exp10(double); float exp10f(float);
void sincos(double, double *, double *); void sincosf(float, float *, float *);
#endif

int __quadc_classify(double value, double least_normal);
int __quadc_is_infinite(double value);
int __quadc_is_less_or_greater(double a, double b);
#define fpclassify(x) __quadc_classify(x, sizeof(x) == sizeof(float) ? 0x1p-126 : 0x1p-1022)
#define isinf(x) __quadc_is_infinite(x)
#define isfinite(x) (fabs(x) < HUGE_VAL)
#define isnan(x) (!(fabs(x) >= 0))
#define isnormal(x) (fpclassify(x) == FP_NORMAL)
#define signbit(x) (copysign(1, x) < 0)
#define isgreater(x, y) ((x) > (y))
#define isgreaterequal(x, y) ((x) >= (y))
#define isless(x, y) ((x) < (y))
#define islessequal(x, y) ((x) <= (y))
#define islessgreater(x, y) __quadc_is_less_or_greater(x, y)
#define isunordered(x, y) (isnan(x) | isnan(y))

#endif
