/* Every conversion of scanf, on strings and on streams: what it stores, gives and leaves unread. */
#include "cases.h"

static const char *const conversions[] = {
    "d", "i", "u", "o", "x", "X", "hhd", "hu", "li", "lld", "llx", "ji", "zu", "td", "f", "lf", "le",
    "lg", "la", "G", "s", "c", "[0-9]", "[^ ,]", "[]a-f]", "[^]1-]", "[-+.]", "n", "hhn", "lln", "p"};
static const char *const between[] = {"", "", "", " ", " ", "\n", ",", " ,", "%%", "a"};
static const char *const words[] = {
    "0", "7", "-12", "+345", "077", "089", "0x1F", "0Xabc", "-0x80", "2147483647", "-2147483648", "1.5",
    "-.25", "3.", "1e3", "2.5E-3", "0x1.8p1", "inf", "-Infinity", "NAN", "abc", "]", "-", "+", ".", "%",
    ",", "a", "\xe9", "(nil)", "123456789012345"};
static const char *const gaps[] = {" ", " ", " ", "", "\n", " \t\v\f\r", ","};

static char format[100], input[200];
static union {
  char bytes[200];
  unsigned words[4];
} stored[3];

static void make_case(void) {
  *format = *input = 0;
  for (int left = 1 + below(3); left; left--) {
    const char *conversion = PICK(conversions);
    strcat(strcat(format, PICK(between)), "%");
    if (!strchr(conversion, 'n')) {
      if (!below(6)) strcat(format, "*");
      if (!below(3)) append_random(format, 1, "123456789");
    }
    strcat(format, conversion);
  }
  strcat(format, PICK(between));
  for (int left = below(5); left; left--) {
    if (*input || !below(4)) strcat(input, PICK(gaps));
    strcat(input, PICK(words));
  }
  for (int i = 0; i < 3; i++) memset(stored[i].words, '#', sizeof stored[i].words);
}

static void record_stored(int result, long position) {
  char bytes[3][40];
  for (int i = 0; i < 3; i++) {
    unsigned *words = stored[i].words;
    sprintf(bytes[i], "%x.%x.%x.%x", words[0], words[1], words[2], words[3]);
  }
  record("<%s> <%s> %d at %ld: %s %s %s", format, input, result, position, bytes[0], bytes[1], bytes[2]);
}

static void from_strings(void) {
  REPEAT(3000) {
    make_case();
    record_stored(sscanf(input, format, stored[0].bytes, stored[1].bytes, stored[2].bytes), 0);
  }
  sum_up("sscanf");
}

static void from_streams(void) {
  REPEAT(1000) {
    make_case();
    FILE *stream = tmpfile();
    fputs(input, stream);
    rewind(stream);
    int result = fscanf(stream, format, stored[0].bytes, stored[1].bytes, stored[2].bytes);
    record_stored(result, ftell(stream));
    fclose(stream);
  }
  sum_up("fscanf");
}

static int through_a_list(const char *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int result = vsscanf(text, format, arguments);
  va_end(arguments);
  return result;
}

static void corners(void) {
  int a = 0, b = 0;
  char word[9] = "";
  SHOW(sscanf("1 two 3", "%3$d %1$s %2$d", word, &a, &b));
  printf("%s %d %d\n", word, a, b);
  SHOW(through_a_list("4 5 6", "%2$d %*d %1$d", &a, &b));
  printf("%d %d\n", a, b);
  SHOW(sscanf("", "%n", &a));
  SHOW(sscanf("  ", " %c", word));
  SHOW(sscanf("x", "y%d", &a));
  SHOW(sscanf("x", "x%d", &a));

  /* What was pushed back is read first, and what does not match stays for the next call. */
  FILE *stream = tmpfile();
  fputs("23x 4", stream);
  rewind(stream);
  fgetc(stream);
  ungetc('9', stream);
  SHOW(fscanf(stream, "%d%d", &a, &b));
  SHOW(a);
  SHOW(fgetc(stream));
  SHOW(fscanf(stream, "%d", &a));
  SHOW(feof(stream) != 0);
  SHOW(fscanf(stream, "%d", &a));
}

int main(void) {
  from_strings();
  from_streams();
  corners();
}
