#include <errno.h>
#include <limits.h>
#include <stddef.h>

typedef unsigned long long wide;

/* 36 or more for what is no digit. */
static unsigned digit_of(char c) {
  if ((unsigned)c - '0' <= 9) return c - '0';
  return (unsigned)(c | 32) - 'a' < 26 ? (c | 32) - 'a' + 10 : 36;
}

/* A number that is too large gives `most`, or for a negative number of a signed type, the least. */
static wide convert(const char *text, char **end, unsigned base, wide most, int is_signed) {
  const char *s = text;
  if (end) *end = (char *)text;
  if (base == 1 || base > 36) {
    errno = EINVAL;
    return 0;
  }
  while (*s == ' ' || (unsigned)*s - '\t' <= '\r' - '\t') s++;
  int is_negative = *s == '-';
  if (*s == '-' || *s == '+') s++;
  if ((base == 0 || base == 16) && s[0] == '0' && (s[1] | 32) == 'x' && digit_of(s[2]) < 16) s += 2, base = 16;
  if (base == 0) base = *s == '0' ? 8 : 10;
  if (digit_of(*s) >= base) return 0;

  if (is_signed) most += is_negative;
  wide magnitude = 0;
  int is_too_large = 0;
  for (unsigned digit; (digit = digit_of(*s)) < base; s++) {
    /* Only a number of nearly 64 bits can wrap. */
    is_too_large |= magnitude >> 58 && magnitude > (ULLONG_MAX - digit) / base;
    magnitude = magnitude * base + digit;
  }
  if (end) *end = (char *)s;
  if (is_too_large || magnitude > most) {
    errno = ERANGE;
    return is_signed && is_negative ? -most : most;
  }
  return is_negative ? -magnitude : magnitude;
}

long strtol(const char *text, char **end, int base) { return convert(text, end, base, LONG_MAX, 1); }
unsigned long strtoul(const char *text, char **end, int base) { return convert(text, end, base, ULONG_MAX, 0); }
long long strtoll(const char *text, char **end, int base) { return convert(text, end, base, LLONG_MAX, 1); }
wide strtoull(const char *text, char **end, int base) { return convert(text, end, base, ULLONG_MAX, 0); }
long long atoll(const char *text) { return strtoll(text, NULL, 10); }
