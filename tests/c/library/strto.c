/* The strto and ato families: the value, where it ends, and errno. */
#include "cases.h"
#include <math.h>
#include <stdlib.h>

static char text[2000];

static void start_number(void) {
  *text = 0;
  if (!below(4)) append_random(text, 1 + below(2), " \t\n\v\f\r");
  if (below(2)) append_random(text, below(20) ? 1 : 2, "+--");
}

#define RECORD_INTEGER(function, base)                                                      \
  do {                                                                                      \
    char *end;                                                                              \
    errno = 0;                                                                              \
    long long value = function(text, &end, base);                                           \
    record(#function "(<%s>, %d) %lld %d %d", text, base, value, (int)(end - text), errno); \
  } while (0)

static void integers(void) {
  static const int bases[] = {0, 0, 0, 2, 8, 10, 10, 16, 16, 36, 3, 11, 35};
  static const char *const prefixes[] = {"", "", "", "0", "0x", "0X", "00", "0x0x"};
  static const char *const alphabets[] = {"01", "01234567", "0123456789", "0123456789abcdefABCDEF", "19azZ@[`{/:\xe9"};
  REPEAT(600) {
    start_number();
    int base = PICK(bases);
    if (below(4)) {
      strcat(text, PICK(prefixes));
      int length = below(24);
      append_random(text, length, PICK(alphabets));
    } else {
      /* Near the end of a type. */
      static const unsigned long long ends[] = {1ULL << 31, 1ULL << 32, 1ULL << 63, 0};
      unsigned long long near = PICK(ends);
      near += below(5) - 2;
      sprintf(text + strlen(text), base == 16 ? "%llx" : base == 8 ? "%llo" : "%llu", near);
    }
    RECORD_INTEGER(strtol, base);
    RECORD_INTEGER(strtoul, base);
    RECORD_INTEGER(strtoll, base);
    RECORD_INTEGER(strtoull, base);
    record("%d %ld %lld", atoi(text), atol(text), atoll(text));
  }
  sum_up("integers");
}

static void record_reals(void) {
  char *end;
  errno = 0;
  double wide = strtod(text, &end);
  record("strtod(<%s>) %a %d %d", text, wide, (int)(end - text), errno);
  errno = 0;
  float narrow = strtof(text, &end);
  record("strtof(<%s>) %a %d %d", text, narrow, (int)(end - text), errno);
}

/* An exponent is often near an end of the range of `float` or `double`. */
static void append_digits(const char *digits, const char *letter, const int ends[5]) {
  append_random(text, below(20), digits);
  if (below(2)) append_random(strcat(text, "."), below(30), digits);
  int exponent = ends[below(5)];
  exponent += below(61) - 30;
  if (below(8)) sprintf(text + strlen(text), "%s%d", letter, exponent);
}

static void reals(void) {
  REPEAT(600) {
    start_number();
    append_digits(below(3) ? "0123456789" : "0009", "e", (int[]){0, 38, -45, 308, -324});
    record_reals();
  }
  sum_up("decimal");
  REPEAT(600) {
    start_number();
    strcat(text, "0x");
    append_digits(below(2) ? "0123456789abcdef" : "00000018f", "p", (int[]){0, 100, -160, 1000, -1090});
    record_reals();
  }
  sum_up("hexadecimal");
}

/* A `double` holds the tie between two `float`s exactly, and a digit far behind it decides. */
static void ties(void) {
  REPEAT(100) {
    double tie = 2 * (below(1 << 23) + (1 << 23)) + 1;
    sprintf(text, "%.900f", ldexp(tie, below(200) - 140));
    record_reals();
    strcat(text, "1");
    record_reals();
  }
  sum_up("ties");
}

static void fragments(void) {
  static const char *const pieces[] = {"0", "1", "x", "0x", ".", "e", "E", "p", "+", "-", "inf", "INITY", "in",
                                       "nan", "(", ")", "a_", " ", "f", "9999999999"};
  REPEAT(800) {
    *text = 0;
    for (int left = below(6); left; left--) strcat(text, PICK(pieces));
    record_reals();
  }
  sum_up("fragments");
}

static void corners(void) {
  static const char *const texts[] = {
      "4.9406564584124654e-324", "2.4703282292062327e-324", "2.4703282292062328e-324", "0x1p-1074", "0x1p-1075",
      "0x1.8p-1074", "1.7976931348623158e308", "1.7976931348623159e308", "0e99999999999999999999",
      "1e-99999999999999999999", "0x1p99999999999999999999", "9007199254740993", "nan(abc)x", "-infinit"};
  for (int i = 0; i < COUNT(texts); i++) {
    char *end;
    errno = 0;
    double value = strtod(texts[i], &end);
    printf("%s: %a, leaves <%s>, %s\n", texts[i], value, end, strerror(errno));
  }

  /* A long run of zeros can make up for any exponent. */
  static char zeros[300020] = "0.";
  strcpy((char *)memset(zeros + 2, '0', 300000) + 300000, "25e300001");
  printf("%g\n", atof(zeros));
  TRY(strtol("1", NULL, 37), 0);
}

int main(void) {
  integers();
  reals();
  ties();
  fragments();
  corners();
}
