/* What POSIX, BSD and GNU add to string.h, and `strxfrm`. */

#define _GNU_SOURCE
#include <string.h>

size_t strxfrm(char *to, const char *from, size_t n) {
  size_t length = strlen(from);
  memcpy(to, from, length < n ? length + 1 : n);
  return length;
}

void *mempcpy(void *to, const void *from, size_t n) { return (char *)memcpy(to, from, n) + n; }

void *memccpy(void *to, const void *from, int c, size_t n) {
  const char *last = memchr(from, c, n);
  if (last) return mempcpy(to, from, last + 1 - (const char *)from);
  memcpy(to, from, n);
  return NULL;
}

void *memrchr(const void *start, int c, size_t n) {
  for (const unsigned char *s = start; n--;)
    if (s[n] == (unsigned char)c) return (void *)(s + n);
  return NULL;
}

void *rawmemchr(const void *start, int c) { return memchr(start, c, -1); }

/* Karp and Rabin's search, as in `strstr`. */
void *memmem(const void *text, size_t length, const void *wanted, size_t wanted_length) {
  enum { BASE = 1000003 };
  if (wanted_length > length) return NULL;
  const char *window = text, *last = window + length - wanted_length;
  unsigned wanted_hash = 0, hash = 0, power = 1;
  for (size_t i = 0; i < wanted_length; i++) {
    wanted_hash = wanted_hash * BASE + ((const char *)wanted)[i];
    hash = hash * BASE + window[i];
    power *= BASE;
  }
  for (; hash != wanted_hash || memcmp(window, wanted, wanted_length) != 0; window++) {
    if (window == last) return NULL;
    hash = hash * BASE + window[wanted_length] - power * window[0];
  }
  return (void *)window;
}

char *stpncpy(char *to, const char *from, size_t n) { return strncpy(to, from, n) + strnlen(from, n); }

char *strchrnul(const char *s, int c) {
  while (*s && *s != (char)c) s++;
  return (char *)s;
}

char *strcasestr(const char *text, const char *wanted) {
  for (size_t length = strlen(wanted); strncasecmp(text, wanted, length) != 0; text++)
    if (!*text) return NULL;
  return (char *)text;
}

char *strsep(char **rest, const char *separators) {
  char *field = *rest;
  if (!field) return NULL;
  char *end = strpbrk(field, separators);
  if (end) *end++ = 0;
  *rest = end;
  return field;
}

void explicit_bzero(void *to, size_t n) {
  for (volatile char *next = to; n; n--) *next++ = 0;
}

char *index(const char *s, int c) { return strchr(s, c); }
char *rindex(const char *s, int c) { return strrchr(s, c); }
int ffsl(long bits) { return ffs(bits); }
int ffsll(long long bits) { return (int)bits || !bits ? ffs(bits) : 32 + ffs(bits >> 32); }
