/* string.h, strings.h and ctype.h, at every alignment and with bytes above 127. */
#include "cases.h"
#include <ctype.h>
#include <locale.h>
#include <stdlib.h>
#include <strings.h>

static char left_space[80], right_space[80], *left, *right;

static int sign(int n) { return (n > 0) - (n < 0); }
static int place(const void *found) { return found ? (const char *)found - left : -1; }

/* Few letters, so that the two often agree for a while. */
static void make_strings(void) {
  const char *letters = below(2) ? "ab" : "aAbZ[\xe9\x80,";
  memset(left_space, '#', sizeof left_space);
  memset(right_space, '#', sizeof right_space);
  left = left_space + below(4);
  right = right_space + below(4);
  *left = *right = 0;
  append_random(left, below(24), letters);
  append_random(right, below(6), letters);
}

static void searching(void) {
  REPEAT(600) {
    make_strings();
    int byte = below(8) ? *right + 256 * below(2) : 0, count = below(8);
    record("<%s> <%s> %d %d: %d %d %d %d %d, %u %u %u %u", left, right, byte, count, place(strchr(left, byte)),
           place(strrchr(left, byte)), place(memchr(left, byte, count)), place(strstr(left, right)),
           place(strpbrk(left, right)), strspn(left, right), strcspn(left, right), strlen(left), strnlen(left, count));
    record("%d %d %d %d %d %d %d", sign(strcmp(left, right)), sign(strncmp(left, right, count)),
           sign(memcmp(left, right, count)), sign(strcoll(left, right)), sign(strcasecmp(left, right)),
           sign(strncasecmp(left, right, count)), bcmp(left, right, count) != 0);
  }
  sum_up("searching and comparing");
}

static void copying(void) {
  REPEAT(800) {
    make_strings();
    int function = below(10), count = below(24), offset = below(12);
    void *result = NULL;
    switch (function) {
      case 0: result = strcpy(left, right); break;
      case 1: result = strncpy(left, right, count); break;
      case 2: result = strcat(left, right); break;
      case 3: result = strncat(left, right, count / 4); break;
      case 4: result = stpcpy(left, right); break;
      case 5: result = memcpy(left, right, count); break;
      case 6: result = memmove(left + offset, left + below(12), count); break;
      case 7: result = memset(left, 0x100 + offset + 'a', count); break;
      case 8: bzero(left, count); break;
      case 9: bcopy(left, left + offset, count); break;
    }
    for (int i = 0; i < 48; i++) left_space[i] = left_space[i] ? left_space[i] : '_';
    record("%d: %d %.48s", function, place(result), left_space);
  }
  sum_up("copying");
}

static void splitting(void) {
  REPEAT(200) {
    make_strings();
    char *whole = strdup(left), *part = strndup(left, below(30)), *rest;
    for (char *word = strtok(whole, right); word; word = strtok(NULL, right)) record("%s", word);
    for (char *word = strtok_r(part, right, &rest); word; word = strtok_r(NULL, ",", &rest)) record("%s", word);
    free(whole);
    free(part);
  }
  sum_up("splitting");
}

static void classes(void) {
  int (*const tests[])(int) = {isalnum, isalpha, isascii, isblank, iscntrl, isdigit, isgraph,
                               islower, isprint, ispunct, isspace, isupper, isxdigit};
  for (int c = EOF; c < 256; c++) {
    unsigned classes = 0;
    for (int i = 0; i < COUNT(tests); i++) classes = 2 * classes + (tests[i](c) != 0);
    record("%d: %x %d %d %d", c, classes, tolower(c), toupper(c), ffs(c << below(24)));
  }
  sum_up("ctype.h and ffs");
}

int main(void) {
  searching();
  copying();
  splitting();
  classes();
  for (int number = 0; number <= ELOOP; number++)
    if (number != 15) record("%s", strerror(number));
  sum_up("strerror");
  puts(strerror(-7));

  printf("%s %s %d\n", setlocale(LC_ALL, NULL), setlocale(LC_TIME, "POSIX"), setlocale(LC_ALL, "none") == NULL);
  struct lconv *local = localeconv();
  printf("<%s> <%s> %d %d\n", local->decimal_point, local->negative_sign, local->frac_digits, local->int_n_sign_posn);
}
