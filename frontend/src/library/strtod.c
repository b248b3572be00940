/* The machine's `sscanf` rounds correctly, so the digits are left to it. */

#include <errno.h>
#include <math.h>
#include <stdio.h>

/* A number is out of range if it has a digit other than 0, and yet came out as zero or infinite. */
static void finish(const char *text, int length, char **end, double value) {
  if (end) *end = (char *)text + length;
  if (value != 0 && fabs(value) != HUGE_VAL) return;
  for (int i = 0; i < length && (text[i] | 32) != 'e' && (text[i] | 32) != 'p'; i++)
    if (text[i] >= '1' && text[i] <= '9') errno = ERANGE;
}

double strtod(const char *text, char **end) {
  double value = 0;
  int length = 0;
  sscanf(text, "%lf%n", &value, &length);
  finish(text, length, end, value);
  return value;
}

float strtof(const char *text, char **end) {
  float value = 0;
  int length = 0;
  sscanf(text, "%f%n", &value, &length);
  finish(text, length, end, value);
  return value;
}

double atof(const char *text) { return strtod(text, NULL); }
