/* The machine's `sscanf` rounds correctly, so the digits are left to it. */

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>

/* A NaN may be followed by letters and digits in brackets, which `sscanf` leaves. */
static int length_of_payload(const char *text) {
  if (text[0] != '(') return 0;
  int length = 1;
  while (isalnum((unsigned char)text[length]) || text[length] == '_') length++;
  return text[length] == ')' ? length + 1 : 0;
}

/* Whether a digit before the exponent is other than 0. */
static int has_nonzero_digit(const char *text, int length) {
  int exponent_mark = 'e';
  for (int i = 0; i < length && tolower(text[i]) != exponent_mark; i++) {
    if (tolower(text[i]) == 'x') exponent_mark = 'p';
    if (isxdigit(text[i]) && text[i] != '0') return 1;
    if (tolower(text[i]) == 'i') return 0; /* It spells infinity. */
  }
  return 0;
}

static void finish(const char *text, int length, char **end, double value) {
  if (isnan(value) && text[length - 1] != ')') length += length_of_payload(text + length);
  if (end) *end = (char *)text + length;
  if ((value == 0 || fabs(value) == HUGE_VAL) && has_nonzero_digit(text, length)) errno = ERANGE;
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
