/* Generates cases from a fixed seed, and sums up their results in a digest.

   To find the case behind a wrong digest, build with -DSHOW_CASES under quadc and under gcc -m32,
   and compare the outputs. -DSCALE=100 makes a hundred times as many cases. */

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#ifndef SCALE
#define SCALE 1
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PICK(array) ((array)[below(COUNT(array))])
#define REPEAT(times) for (int repeat = 0; repeat < (times) * SCALE; repeat++)

/* Shows a call, its result and, if the result is `failure`, the reason. */
#define TRY(call, failure)                                                  \
  do {                                                                      \
    errno = 0;                                                              \
    int has_failed = (call) == (failure), reason = errno;                   \
    printf("%s: %s\n", #call, has_failed ? strerror(reason) : "it worked"); \
  } while (0)

/* Shows an integer expression and its value. */
#define SHOW(expression) printf("%s = %lld\n", #expression, (long long)(expression))

/* Marsaglia's xorshift. */
static unsigned random_word(void) {
  static unsigned state = 2463534242u;
  state ^= state << 13;
  state ^= state >> 17;
  state ^= state << 5;
  return state;
}

static int below(unsigned limit) { return (random_word() >> 4) % limit; }

static unsigned long long random_pair(void) {
  unsigned long long high = random_word();
  return high << 32 | random_word();
}

/* Every length in bits is as likely, and so is each sign. */
static long long random_integer(void) {
  unsigned long long bits = random_pair();
  bits >>= below(64);
  return below(2) ? bits : -bits;
}

static double double_of(unsigned long long bits) {
  double value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

static void append_random(char *text, int count, const char *letters) {
  int choices = strlen(letters);
  text += strlen(text);
  while (count--) *text++ = letters[below(choices)];
  *text = 0;
}

static unsigned digest, case_count;

static void record(const char *format, ...) {
  static char line[4000];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
#ifdef SHOW_CASES
  puts(line);
#endif
  unsigned hash = digest;
  for (unsigned char *next = (unsigned char *)line; *next; next++) hash = (hash ^ *next) * 16777619;
  digest = hash;
  case_count++;
}

/* Prints the digest of what has been recorded since the last one. */
static void sum_up(const char *subject) {
  printf("%s: %u cases, digest %08x\n", subject, case_count, digest);
  digest = case_count = 0;
}
