#include <stddef.h>

/* A word costs one access wherever it starts, so these three do not ask about alignment. */
void *memcpy(void *to, const void *from, size_t n) {
  char *d = to;
  const char *s = from;
  for (; n >= 4; n -= 4, d += 4, s += 4) *(int *)d = *(const int *)s;
  for (; n; n--) *d++ = *s++;
  return to;
}

void *memmove(void *to, const void *from, size_t n) {
  char *d = to;
  const char *s = from;
  if ((size_t)d - (size_t)s >= n) return memcpy(to, from, n);
  for (; n >= 4; n -= 4) *(int *)(d + n - 4) = *(const int *)(s + n - 4);
  for (; n; n--) d[n - 1] = s[n - 1];
  return to;
}

void *memset(void *to, int c, size_t n) {
  char *d = to;
  unsigned word = (c & 255) * 0x01010101u;
  for (; n >= 4; n -= 4, d += 4) *(unsigned *)d = word;
  for (; n; n--) *d++ = word;
  return to;
}

int memcmp(const void *left, const void *right, size_t n) {
  for (const unsigned char *a = left, *b = right; n; n--) {
    int difference = *a++ - *b++;
    if (difference) return difference;
  }
  return 0;
}

void *memchr(const void *start, int c, size_t n) {
  for (const unsigned char *s = start; n; n--, s++)
    if (*s == (unsigned char)c) return (void *)s;
  return NULL;
}

size_t strlen(const char *s) {
  const char *end = s;
  while (*end) end++;
  return end - s;
}

char *strcpy(char *to, const char *from) {
  char *d = to;
  while ((*d++ = *from++)) {}
  return to;
}

char *strncpy(char *to, const char *from, size_t n) {
  for (char *d = to; n; n--)
    if ((*d++ = *from)) from++;
  return to;
}

char *strcat(char *to, const char *from) {
  strcpy(to + strlen(to), from);
  return to;
}

char *strncat(char *to, const char *from, size_t n) {
  char *d = to + strlen(to);
  for (char c; n && (c = *from++); n--) *d++ = c;
  *d = 0;
  return to;
}

int strcmp(const char *left, const char *right) {
  for (;;) {
    unsigned char a = *left++, b = *right++;
    if (a != b || !a) return a - b;
  }
}

int strncmp(const char *left, const char *right, size_t n) {
  for (; n; n--) {
    unsigned char a = *left++, b = *right++;
    if (a != b || !a) return a - b;
  }
  return 0;
}

char *strchr(const char *s, int c) {
  for (;; s++) {
    char here = *s;
    if (here == (char)c) return (char *)s;
    if (!here) return NULL;
  }
}

char *strrchr(const char *s, int c) {
  for (const char *last = NULL;; s++) {
    char here = *s;
    if (here == (char)c) last = s;
    if (!here) return (char *)last;
  }
}

/* Karp and Rabin's search. A window slides along the text, and is compared only where it has the
   hash of what is wanted. So a text that almost matches everywhere still takes linear time. */
char *strstr(const char *text, const char *wanted) {
  enum { BASE = 1000003 };

  /* A hash reads the bytes as the digits of a number. Fill the first window. */
  unsigned wanted_hash = 0, hash = 0, power = 1;
  const char *end = text;
  for (const char *next = wanted; *next; next++) {
    if (!*end) return NULL;
    wanted_hash = wanted_hash * BASE + *next;
    hash = hash * BASE + *end++;
    power *= BASE;
  }

  /* At each step a digit comes in on the right, and one leaves on the left. */
  while (hash != wanted_hash || memcmp(text, wanted, end - text) != 0) {
    char entering = *end++;
    if (!entering) return NULL;
    hash = hash * BASE + entering - power * *text++;
  }
  return (char *)text;
}

size_t strspn(const char *s, const char *accepted) {
  size_t n = 0;
  while (s[n] && strchr(accepted, s[n])) n++;
  return n;
}

size_t strcspn(const char *s, const char *rejected) {
  size_t n = 0;
  while (!strchr(rejected, s[n])) n++;
  return n;
}

char *strpbrk(const char *s, const char *wanted) {
  s += strcspn(s, wanted);
  return *s ? (char *)s : NULL;
}

size_t strnlen(const char *s, size_t n) {
  const char *end = memchr(s, 0, n);
  return end ? end - s : n;
}

char *stpcpy(char *to, const char *from) {
  while ((*to = *from++)) to++;
  return to;
}

char *strtok_r(char *s, const char *separators, char **rest) {
  if (!s) s = *rest;
  s += strspn(s, separators);
  char *end = s + strcspn(s, separators);
  *rest = *end ? end + 1 : end;
  if (end == s) return NULL;
  *end = 0;
  return s;
}

char *strtok(char *s, const char *separators) {
  static char *rest;
  return strtok_r(s, separators, &rest);
}

int strcoll(const char *left, const char *right) { return strcmp(left, right); }

int strncasecmp(const char *left, const char *right, size_t n) {
  for (; n; n--) {
    unsigned char a = *left++, b = *right++;
    if (a >= 'A' && a <= 'Z') a += 32;
    if (b >= 'A' && b <= 'Z') b += 32;
    if (a != b || !a) return a - b;
  }
  return 0;
}

int strcasecmp(const char *left, const char *right) { return strncasecmp(left, right, -1); }

void bzero(void *to, size_t n) { memset(to, 0, n); }
void bcopy(const void *from, void *to, size_t n) { memmove(to, from, n); }
int bcmp(const void *left, const void *right, size_t n) { return memcmp(left, right, n); }

int ffs(int bits) {
  for (int place = 0; place < 32; place++)
    if (bits >> place & 1) return place + 1;
  return 0;
}
