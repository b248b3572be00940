/* The values and the types of the headers' macros. */
#include "cases.h"
#include <fcntl.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <signal.h>
#include <stddef.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/types.h>
#include <time.h>
#include <unistd.h>

/* Its value, its size, and whether its type is signed. */
#define INTEGER(name) record("%s %llu %u %d", #name, (unsigned long long)(name), sizeof(name), (name) * 0 - 1 < 0)
#define REAL(name) record("%s %a %u", #name, (double)(name), sizeof(name))
#define TYPE(name) record("%s %u %d", #name, sizeof(name), (name)-1 < 0)

#define RANGE(signed_name, unsigned_name) \
  INTEGER(signed_name##_MIN), INTEGER(signed_name##_MAX), INTEGER(unsigned_name##_MAX)
#define FORMATS(size) record("%s", PRId##size PRIi##size PRIo##size PRIu##size PRIx##size PRIX##size \
                                   SCNd##size SCNi##size SCNo##size SCNu##size SCNx##size)
#define WIDTH(n)                                                                                      \
  RANGE(INT##n, UINT##n), RANGE(INT_LEAST##n, UINT_LEAST##n), RANGE(INT_FAST##n, UINT_FAST##n),       \
      TYPE(int##n##_t), TYPE(uint##n##_t), TYPE(int_least##n##_t), TYPE(uint_least##n##_t),           \
      TYPE(int_fast##n##_t), TYPE(uint_fast##n##_t), INTEGER(INT##n##_C(1)), INTEGER(UINT##n##_C(1)), \
      FORMATS(n), FORMATS(LEAST##n), FORMATS(FAST##n)
#define FLOATING(kind)                                                                                      \
  INTEGER(kind##_MANT_DIG), INTEGER(kind##_DIG), INTEGER(kind##_DECIMAL_DIG), INTEGER(kind##_HAS_SUBNORM),  \
      INTEGER(kind##_MIN_EXP), INTEGER(kind##_MAX_EXP), INTEGER(kind##_MIN_10_EXP),                         \
      INTEGER(kind##_MAX_10_EXP), REAL(kind##_EPSILON), REAL(kind##_MIN), REAL(kind##_TRUE_MIN), REAL(kind##_MAX)

int main(void) {
  RANGE(SCHAR, UCHAR), RANGE(SHRT, USHRT), RANGE(INT, UINT), RANGE(LONG, ULONG), RANGE(LLONG, ULLONG);
  INTEGER(CHAR_BIT), INTEGER(CHAR_MIN), INTEGER(CHAR_MAX), INTEGER(MB_LEN_MAX);
  INTEGER(PATH_MAX), INTEGER(NAME_MAX), INTEGER(SSIZE_MAX);
  sum_up("limits.h");

  WIDTH(8), WIDTH(16), WIDTH(32), WIDTH(64);
  RANGE(INTMAX, UINTMAX), RANGE(INTPTR, UINTPTR), RANGE(PTRDIFF, SIZE), RANGE(SIG_ATOMIC, SIZE);
  TYPE(intmax_t), TYPE(uintmax_t), TYPE(intptr_t), TYPE(uintptr_t), FORMATS(MAX), FORMATS(PTR);
  sum_up("stdint.h and inttypes.h");

  FLOATING(FLT), FLOATING(DBL), INTEGER(FLT_RADIX), INTEGER(FLT_ROUNDS), INTEGER(FLT_EVAL_METHOD);
  REAL(HUGE_VAL), REAL(HUGE_VALF), REAL(INFINITY), REAL(NAN), REAL(M_E), REAL(M_LOG2E), REAL(M_LOG10E);
  REAL(M_LN2), REAL(M_LN10), REAL(M_PI), REAL(M_PI_2), REAL(M_PI_4), REAL(M_1_PI), REAL(M_2_PI);
  REAL(M_2_SQRTPI), REAL(M_SQRT2), REAL(M_SQRT1_2), TYPE(float_t), TYPE(double_t);
  INTEGER(MATH_ERRNO), INTEGER(MATH_ERREXCEPT);
  sum_up("float.h and math.h");

  TYPE(size_t), TYPE(ptrdiff_t), TYPE(wchar_t), TYPE(sig_atomic_t), TYPE(time_t), TYPE(clock_t), TYPE(clockid_t);
  TYPE(ssize_t), TYPE(off_t), TYPE(pid_t), TYPE(mode_t), TYPE(suseconds_t);
  INTEGER(sizeof(max_align_t)), INTEGER(_Alignof(max_align_t)), INTEGER(sizeof(struct tm));
  INTEGER(sizeof(struct lconv)), INTEGER(sizeof(struct timeval)), INTEGER(sizeof(lldiv_t));
  sum_up("types");

  INTEGER(EOF), INTEGER(BUFSIZ), INTEGER(FILENAME_MAX), INTEGER(FOPEN_MAX), INTEGER(SEEK_END), INTEGER(_IONBF);
  INTEGER(RAND_MAX), INTEGER(EXIT_FAILURE), INTEGER(CLOCKS_PER_SEC), INTEGER(TIME_UTC), INTEGER(LC_ALL);
  INTEGER(EDOM), INTEGER(ERANGE), INTEGER(EILSEQ), INTEGER(EOVERFLOW), INTEGER(ENOTSUP);
  INTEGER(SIGABRT), INTEGER(SIGFPE), INTEGER(SIGILL), INTEGER(SIGINT), INTEGER(SIGSEGV), INTEGER(SIGSTOP);
  INTEGER(O_CREAT | O_EXCL | O_TRUNC | O_APPEND), INTEGER(S_IRWXU | S_IXGRP | S_IRWXO), INTEGER(S_IFMT);
  sum_up("other constants");
}
