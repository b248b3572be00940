#ifndef _MATH_H
#define _MATH_H

#define HUGE_VAL 1e999
#define HUGE_VALF 1e999F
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
double fma(double, double, double);
double frexp(double, int *); float frexpf(float, int *);
double modf(double, double *); float modff(float, float *);
double nan(const char *);
double nearbyint(double); float nearbyintf(float);
double nextafter(double, double);
double scalbn(double, int); float scalbnf(float, int);
long lrint(double); long lrintf(float);
long lround(double); long lroundf(float);
long long llrint(double);
long long llround(double);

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
