/* Every flag, width, precision, size and conversion of printf. */
#include "cases.h"
#include <limits.h>
#include <math.h>
#include <stdint.h>

static char format[60], text[2000];

/* A format of one conversion, in brackets. */
static void make_format(const char *flags, const char *size, const char *letters) {
  strcpy(format, "[%");
  append_random(format, below(4), flags);
  if (below(2)) sprintf(format + strlen(format), "%d", 1 + below(30));
  if (below(2) && *letters != 'c') {
    int most = below(8) ? 20 : 400;
    sprintf(format + strlen(format), below(10) ? ".%d" : ".", below(most));
  }
  strcat(format, size);
  append_random(format, 1, letters);
  strcat(format, "]");
}

static void integers(void) {
  static const char *const sizes[] = {"", "hh", "h", "l", "z", "t", "ll", "j"};
  REPEAT(2000) {
    int size = below(COUNT(sizes));
    if (below(2)) make_format("-+ 0'", sizes[size], "diu");
    else make_format("-+ #0", sizes[size], "oxX");
    long long value = below(10) ? random_integer() : 0;
    int length = size >= 6 ? sprintf(text, format, value) : sprintf(text, format, (int)value);
    record("%s %d %s", format, length, text);
  }
  sum_up("integers");
}

static double random_real(void) {
  static const double corners[] = {0, -0.0, INFINITY, -INFINITY, NAN, 0x1p-1074, 0x1.fffffffffffffp1023,
                                   0.5, 1.5, 2.5, 9.5, 0.0001, 0.00001, 100000, 1000000, 0x1.8p-1023};
  double whole = (int)random_integer();
  switch (below(4)) {
    case 0: return PICK(corners);
    case 1: return double_of(random_pair());
    /* These have few digits, so that rounding meets ties. */
    case 2: return ldexp(whole, -below(12));
    default: return whole / 1000;
  }
}

static void reals(void) {
  REPEAT(3000) {
    make_format("-+ #0", below(4) ? "" : "l", "aAeEfFgG");
    int length = sprintf(text, format, random_real());
    record("%s %d %s", format, length, text);
  }
  sum_up("reals");
}

static void texts(void) {
  REPEAT(500) {
    char word[20] = "";
    append_random(word, below(12), "ab %\xe9");
    make_format("-", "", below(4) ? "s" : "c");
    int room = below(40);
    memset(text, '#', 41);
    int length = strchr(format, 'c') ? snprintf(text, room, format, 'a' + 256) : snprintf(text, room, format, word);
    record("%s %d %.41s", format, length, text);
  }
  sum_up("texts, cut to a size");
}

static void stars(void) {
  REPEAT(300) {
    int width = below(21) - 10, precision = below(12) - 3;
    record("%0*.*d|%*.*f|%-*.*s", width, precision, 42, width, precision, 0.125, width, precision, "abcdef");
  }
  sum_up("stars");
}

static void through_a_list(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vprintf(format, arguments);
  va_end(arguments);
}

static void corners(void) {
  printf("%2$s %1$d %3$.2f %4$lld %2$s 100%% $\n", 1, "two", 3.0, 4LL << 32);
  through_a_list("%4$*1$.*3$f|%2$lld\n", 9, -5LL, 3, 2.5);

  signed char small[2] = {-1, -1};
  short half[2] = {-1, -1};
  int whole = -1;
  long long wide = -1;
  printf("a%hhnbc%hn%30s%n%lln|\n", small, half, "", &whole, &wide);
  printf("%d %d %d %d %d %lld\n", small[0], small[1], half[0], half[1], whole, wide);

  char unended[3] = {'a', 'b', 'c'};
  printf("%.3s %p %8p|%d %lld %ju\n", unended, (void *)0, (void *)0x1f, INT_MIN, LLONG_MIN, UINTMAX_MAX);
  printf("%.100000g %#.0f %#.0e %#g %#.0a %.0a %.0a\n", 0.1, 1.0, 1.0, 1.0, 1.0, 1.5, 2.5);
  SHOW(snprintf(NULL, 0, "%d%c", 12345, 0));
}

int main(void) {
  integers();
  reals();
  texts();
  stars();
  corners();
}
