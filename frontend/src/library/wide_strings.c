/* string.h's functions, for wide characters. */

#include <ctype.h>
#include <string.h>
#include <wchar.h>

/* As with `strdup`, a program that has its own `malloc` gets the copy from that. */
extern void *malloc(size_t bytes);

static int order(wchar_t a, wchar_t b) { return (a > b) - (a < b); }

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t n) { return memcpy(to, from, n * sizeof *to); }
wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t n) { return memmove(to, from, n * sizeof *to); }

wchar_t *wmemset(wchar_t *to, wchar_t c, size_t n) {
  while (n) to[--n] = c;
  return to;
}

int wmemcmp(const wchar_t *left, const wchar_t *right, size_t n) {
  for (; n; n--, left++, right++)
    if (*left != *right) return order(*left, *right);
  return 0;
}

wchar_t *wmemchr(const wchar_t *s, wchar_t c, size_t n) {
  for (; n; n--, s++)
    if (*s == c) return (wchar_t *)s;
  return NULL;
}

size_t wcsnlen(const wchar_t *s, size_t n) {
  size_t length = 0;
  while (length < n && s[length]) length++;
  return length;
}

size_t wcslen(const wchar_t *s) { return wcsnlen(s, -1); }
wchar_t *wcscpy(wchar_t *to, const wchar_t *from) { return wmemcpy(to, from, wcslen(from) + 1); }
wchar_t *wcscat(wchar_t *to, const wchar_t *from) { return wcsncat(to, from, -1); }

wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t n) {
  size_t length = wcsnlen(from, n);
  wmemset(to + length, 0, n - length);
  return wmemcpy(to, from, length);
}

wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t n) {
  size_t length = wcsnlen(from, n);
  wmemcpy(to + wcslen(to), from, length)[length] = 0;
  return to;
}

wchar_t *wcsdup(const wchar_t *s) {
  wchar_t *copy = malloc((wcslen(s) + 1) * sizeof *s);
  return copy ? wcscpy(copy, s) : NULL;
}

int wcsncmp(const wchar_t *left, const wchar_t *right, size_t n) {
  for (; n; n--, left++, right++)
    if (*left != *right || !*left) return order(*left, *right);
  return 0;
}

int wcsncasecmp(const wchar_t *left, const wchar_t *right, size_t n) {
  for (; n; n--) {
    wchar_t a = tolower(*left++), b = tolower(*right++);
    if (a != b || !a) return order(a, b);
  }
  return 0;
}

int wcscmp(const wchar_t *left, const wchar_t *right) { return wcsncmp(left, right, -1); }
int wcscasecmp(const wchar_t *left, const wchar_t *right) { return wcsncasecmp(left, right, -1); }
int wcscoll(const wchar_t *left, const wchar_t *right) { return wcscmp(left, right); }

size_t wcsxfrm(wchar_t *to, const wchar_t *from, size_t n) {
  size_t length = wcslen(from);
  wmemcpy(to, from, length < n ? length + 1 : n);
  return length;
}

wchar_t *wcschr(const wchar_t *s, wchar_t c) {
  for (; *s != c; s++)
    if (!*s) return NULL;
  return (wchar_t *)s;
}

wchar_t *wcsrchr(const wchar_t *s, wchar_t c) {
  for (size_t i = wcslen(s) + 1; i--;)
    if (s[i] == c) return (wchar_t *)s + i;
  return NULL;
}

wchar_t *wcsstr(const wchar_t *text, const wchar_t *wanted) {
  for (size_t length = wcslen(wanted); wcsncmp(text, wanted, length) != 0; text++)
    if (!*text) return NULL;
  return (wchar_t *)text;
}

size_t wcsspn(const wchar_t *s, const wchar_t *accepted) {
  size_t n = 0;
  while (s[n] && wcschr(accepted, s[n])) n++;
  return n;
}

size_t wcscspn(const wchar_t *s, const wchar_t *rejected) {
  size_t n = 0;
  while (!wcschr(rejected, s[n])) n++;
  return n;
}

wchar_t *wcspbrk(const wchar_t *s, const wchar_t *wanted) {
  s += wcscspn(s, wanted);
  return *s ? (wchar_t *)s : NULL;
}

wchar_t *wcstok(wchar_t *s, const wchar_t *separators, wchar_t **rest) {
  if (!s) s = *rest;
  s += wcsspn(s, separators);
  wchar_t *end = s + wcscspn(s, separators);
  *rest = *end ? end + 1 : end;
  if (end == s) return NULL;
  *end = 0;
  return s;
}
