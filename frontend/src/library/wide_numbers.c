/* Numbers in wide strings. Each function copies the number to bytes, and has its narrow kin read it. */

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

/* The spaces at the start, and what may belong to a number after them. Null if the heap is full. */
static char *narrow_number(const wchar_t *text) {
  size_t length = 0;
  while (isspace(text[length])) length++;
  while (isalnum(text[length]) || (isgraph(text[length]) && strchr("+-.()_", text[length]))) length++;
  char *copy = calloc(length + 1, 1);
  while (copy && length--) copy[length] = text[length];
  return copy;
}

/* The body of each. The call reads `copy`, and sets `stop`. */
#define READ(type, call)                                     \
  char *copy = narrow_number(text), *stop = copy;            \
  type value = copy ? call : 0;                              \
  if (end) *end = (wchar_t *)text + (stop - copy);           \
  free(copy);                                                \
  return value

long wcstol(const wchar_t *text, wchar_t **end, int base) { READ(long, strtol(copy, &stop, base)); }
long long wcstoll(const wchar_t *text, wchar_t **end, int base) { READ(long long, strtoll(copy, &stop, base)); }
float wcstof(const wchar_t *text, wchar_t **end) { READ(float, strtof(copy, &stop)); }
double wcstod(const wchar_t *text, wchar_t **end) { READ(double, strtod(copy, &stop)); }

unsigned long wcstoul(const wchar_t *text, wchar_t **end, int base) {
  READ(unsigned long, strtoul(copy, &stop, base));
}

unsigned long long wcstoull(const wchar_t *text, wchar_t **end, int base) {
  READ(unsigned long long, strtoull(copy, &stop, base));
}

long double wcstold(const wchar_t *text, wchar_t **end) { return wcstod(text, end); }
intmax_t wcstoimax(const wchar_t *text, wchar_t **end, int base) { return wcstoll(text, end, base); }
uintmax_t wcstoumax(const wchar_t *text, wchar_t **end, int base) { return wcstoull(text, end, base); }
