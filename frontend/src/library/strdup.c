#include <stddef.h>

/* As with glibc, a program that has its own `malloc` gets the copy from that. */
extern void *malloc(size_t bytes);

char *strdup(const char *s) {
  size_t length = 0;
  while (s[length]) length++;
  char *copy = malloc(length + 1);
  if (copy)
    for (size_t i = 0; i <= length; i++) copy[i] = s[i];
  return copy;
}

char *strndup(const char *s, size_t n) {
  size_t length = 0;
  while (length < n && s[length]) length++;
  char *copy = malloc(length + 1);
  if (!copy) return NULL;
  for (size_t i = 0; i < length; i++) copy[i] = s[i];
  copy[length] = 0;
  return copy;
}
