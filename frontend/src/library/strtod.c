/* The machine reads the number, rounds it and sets `errno`. It gives the length of what it took. */

#include <stddef.h>

int __quadc_parsedouble(const char *text, double *value);
int __quadc_parsefloat(const char *text, float *value);

double strtod(const char *text, char **end) {
  double value;
  int length = __quadc_parsedouble(text, &value);
  if (end) *end = (char *)text + length;
  return value;
}

float strtof(const char *text, char **end) {
  float value;
  int length = __quadc_parsefloat(text, &value);
  if (end) *end = (char *)text + length;
  return value;
}

double atof(const char *text) { return strtod(text, NULL); }

long double strtold(const char *text, char **end) { return strtod(text, end); }
