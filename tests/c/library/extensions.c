/* The pure functions that POSIX, BSD and GNU add, and the rarer ones of ISO C. */
#define _GNU_SOURCE
#include "cases.h"
#include <arpa/inet.h>
#include <byteswap.h>
#include <fenv.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <langinfo.h>
#include <libgen.h>
#include <malloc.h>
#include <math.h>
#include <search.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#define PLACE(found, start) ((found) ? (int)((char *)(found) - (start)) : -1)

static void strings(void) {
  REPEAT(400) {
    char a[20] = "", b[20] = "", to[20] = "###########", *rest = a;
    append_random(a, below(10), "abA/");
    append_random(b, below(4), "abB/");
    size_t n = below(10);
    record("%d %d", PLACE(memmem(a, n, b, strlen(b)), a), PLACE(strcasestr(a, b), a));
    record("%d %d %d", PLACE(memrchr(a, *b, n), a), PLACE(strchrnul(a, *b), a), PLACE(rindex(a, *b), a));
    record("%d %s", PLACE(memccpy(to, a, '/', n), to), to);
    record("%d %s", (int)(stpncpy(to, b, n) - to), to);
    record("%s", basename(strcpy(to, a)));
    /* glibc keeps a root of exactly two slashes, which POSIX allows. */
    if (strncmp(a, "//", 2) != 0) record("%s", dirname(strcpy(to, a)));
    for (char *field; (field = strsep(&rest, b));) record("<%s>", field);
    record("%d", ffsll(random_integer() << n * 5));
  }
  sum_up("strings");
  for (int number = 0; number <= ELOOP; number++) record("%s", strerror_r(number, (char[9]){0}, 9));
  for (nl_item item = ABDAY_1; item <= T_FMT_AMPM; item++) record("%s", nl_langinfo(item));
  record("%s %s", nl_langinfo(CODESET), nl_langinfo(RADIXCHAR));
  sum_up("words");
}

static void patterns(void) {
  static const char *const parts[] = {"a", "b", "A", "/", ".", "*", "*", "?", "[ab]", "[!a]", "[]a-b]", "[[:upper:].]", "\\*"};
  REPEAT(4000) {
    char pattern[80] = "", name[9] = "";
    for (int count = below(5); count; count--) strcat(pattern, PICK(parts));
    append_random(name, below(5), "aabA/.*");
    int flags = below(32);
    /* After `*?`, glibc can take a later period for a leading one. */
    if (strstr(pattern, "*?")) flags &= ~FNM_PERIOD;
    record("%s %s %d: %d", pattern, name, flags, fnmatch(pattern, name, flags));
  }
  sum_up("fnmatch");
}

static void addresses(void) {
  static const char *const parts[] = {"0", "1", "ffff", "0:0", ":", ":", ":", "::", "1:2:3:4:", "1.2.3.4", ".", "010", "256", "0x1"};
  REPEAT(2000) {
    char text[80] = "", printed[INET6_ADDRSTRLEN];
    unsigned char bytes[16];
    for (int count = below(7); count; count--) strcat(text, PICK(parts));
    int family = below(4) ? AF_INET6 : AF_INET;
    record("%s %x", text, inet_addr(text));
    if (inet_pton(family, text, bytes)) record("%s", inet_ntop(family, bytes, printed, sizeof printed));
  }
  sum_up("addresses");
  printf("%x %x %llx\n", htons(0x1234), be32toh(0x12345678), bswap_64(0x0102030405060708));
}

static double some_real(void) {
  static const double corners[] = {0, -0.0, 1, -1, 0.5, 3, 0x1p-149, 0x1p-1074, 0x1p1023, HUGE_VAL, -HUGE_VAL};
  long long digits = random_integer();
  return below(4) ? ldexp(digits, below(60) - 60) : PICK(corners);
}

/* The sign of a NaN is open. */
static void record_real(const char *name, double value) { record("%s %a", name, isnan(value) ? 1234.5 : value); }

static void mathematics(void) {
  REPEAT(1000) {
    double x = some_real(), y = some_real(), z = some_real();
    int quotient = 0, sign;
    record("%a %a %a: %d %d", x, y, z, ilogb(x), ilogbf(x));
    record_real("logb", logb(x));
    double rest = remquo(x, y, &quotient);
    if (!isnan(rest)) record("remquo %a %d", rest, quotient % 8);
    record_real("fmaf", fmaf(x, y, z));
    record_real("nextafterf", nextafterf(x, y));
    record_real("nexttowardf", nexttowardf(x, y));
    record_real("scalbln", scalbln(x, below(200) - 100));
    record_real("long", floorl(x) + 0 * fabsl(y));
    lgamma_r(x, &sign);
    record("%d", sign);
  }
  sum_up("mathematics");
  /* Rounded to a `double` first, this sum would be a tie. */
  printf("%a\n", fmaf(0x1.000002p0, 0x1.fffffcp-25, 0x1.000002p0));
  SHOW(fegetround() == FE_TONEAREST && fesetround(FE_TONEAREST) == 0);
  feclearexcept(FE_ALL_EXCEPT);
  feraiseexcept(FE_INVALID);
  SHOW(fetestexcept(FE_INVALID | FE_DIVBYZERO));
  printf("%jd %jd\n", imaxdiv(strtoimax("-99999999999", NULL, 10), 7).quot, imaxabs(-5));
  SHOW(arc4random_uniform(10) < 10 && arc4random_uniform(1) == 0);
  unsigned seed = 5;
  unsigned short state[] = {1, 2, 3};
  for (int i = 0; i < 2; i++) SHOW(rand_r(&seed)), SHOW(jrand48(state)), SHOW(1e9 * erand48(state));
}

static void dates(void) {
  static const char *const formats[] = {"%F %T", "%c", "%D %r", "%Y %j", "%d%m%y", "%A, %e %B %Y %z", "%s", "%C%y-%b-%d", "%H%M"};
  REPEAT(400) {
    time_t time = random_word() >> 1;
    struct tm date, parsed = {0};
    char text[80];
    const char *format = PICK(formats);
    strftime(text, sizeof text, format, gmtime_r(&time, &date));
    if (below(8) == 0) text[below(strlen(text))] = '?';
    char *end = strptime(text, format, &parsed);
    record("%s as %s: %d", text, format, PLACE(end, text));
    if (end) record("%d %s", parsed.tm_yday, asctime(&parsed));
    record("%ld %s", timegm(&date), ctime_r(&time, text));
  }
  sum_up("dates");
  struct timeval early = {1, 900000}, late = {3, 200000}, result;
  timersub(&late, &early, &result);
  SHOW(result.tv_sec * 1000000 + result.tv_usec + timercmp(&early, &late, <));
}

static int compare_numbers(const void *left, const void *right) { return (int)left - (int)right; }
static int compare_in_direction(const void *left, const void *right, void *sign) { return *(int *)sign * (*(int *)left - *(int *)right); }

static void visit(const void *node, VISIT when, int depth) {
  if (when == postorder || when == leaf) record("%d, shallow: %d", *(int *)node, depth < 16);
}

static void searches(void) {
  void *root = NULL;
  for (int key = 0; key < 200; key++) tsearch((void *)key, &root, compare_numbers);
  REPEAT(1000) {
    void *key = (void *)below(300);
    if (below(2)) record("%d", *(int *)tsearch(key, &root, compare_numbers));
    else record("%d", tdelete(key, &root, compare_numbers) != NULL);
    record("%d", tfind((void *)below(300), &root, compare_numbers) != NULL);
  }
  twalk(root, visit);
  sum_up("trees");

  hcreate(10);
  hsearch((ENTRY){"key", "first"}, ENTER);
  puts(hsearch((ENTRY){"key", "second"}, ENTER)->data);
  TRY(hsearch((ENTRY){"other"}, FIND), NULL);
  int numbers[] = {2, 9, 4}, down = -1;
  qsort_r(numbers, 3, sizeof *numbers, compare_in_direction, &down);
  printf("%d %d %d\n", numbers[0], numbers[1], numbers[2]);
}

static void environment(void) {
  clearenv();
  SHOW(setenv("A", "1", 0) | setenv("AB", "2", 0) | setenv("A", "3", 0) | setenv("C", "", 1) | putenv("AB=4=5"));
  TRY(setenv("A=B", "", 1), -1);
  printf("%s %s\n", getenv("A"), getenv("AB"));
  SHOW(unsetenv("A") || getenv("A"));
  for (char **entry = environ; *entry; entry++) puts(*entry);
}

static void farewell(void) {
  puts("quick");
  fflush(stdout);
}

int main(void) {
  strings();
  patterns();
  addresses();
  mathematics();
  dates();
  searches();
  environment();
  SHOW(malloc_usable_size(malloc(100)) >= 100);
  TRY(reallocarray(NULL, 1 << 20, 1 << 20), NULL);
  at_quick_exit(farewell);
  quick_exit(3);
}
