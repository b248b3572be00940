/* Regular expressions, basic and extended. */
#include "cases.h"
#include <regex.h>

static void show(const char *pattern, int flags, const char *text) {
  regex_t compiled;
  regmatch_t groups[4];
  char message[60];
  int failure = regcomp(&compiled, pattern, flags);
  if (!failure) failure = regexec(&compiled, text, 4, groups, 0);
  regerror(failure, &compiled, message, sizeof message);
  printf("%s: %s", pattern, message);
  for (int i = 0; !failure && i < 4; i++) printf(" %d-%d", groups[i].rm_so, groups[i].rm_eo);
  puts("");
}

static void examples(void) {
  show("([a-z]+)@([a-z.]+)", REG_EXTENDED | REG_ICASE, "To: Ann@example.org!");
  show("(a|ab)(c|bcd)?", REG_EXTENDED, "abcd");
  show("^(.*),(x)?([0-9]{2,3})", REG_EXTENDED, "a,1,2345");
  show("(a|b)*c", REG_EXTENDED, "xabac");
  show("\\(.\\)\\(.\\)\\2\\1", 0, "xabbay");
  show("\\<\\(\\w\\+\\)\\s\\1\\>", 0, "is this this it");
  show("^b.*$", REG_NEWLINE, "a\nbc\nd");
  show("*a^$b\\{2\\}", 0, "*a^$bb");
  show("[][:digit:][.-.]]+)", REG_EXTENDED, "a]1-)");
  /* Plain backtracking would try 2^60 ways. */
  show("(a|a)*b", REG_EXTENDED, "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa");
  static const char *const wrong[] = {"(a", "[a", "a\\", "\\1", "a{2", "a{3,2}", "a{x}", "[b-a]", "[[:no:]]", "*a", "a|+"};
  for (int i = 0; i < COUNT(wrong); i++) show(wrong[i], REG_EXTENDED, "");
  show("a\\)", 0, "");
}

static void append_operator(char *pattern, const char *text, int is_extended) {
  for (; *text; text++) {
    if (!is_extended && strchr("(){}|+?", *text)) strcat(pattern, "\\");
    strncat(pattern, text, 1);
  }
}

static void append_expression(char *pattern, int depth, int is_extended) {
  static const char *const atoms[] = {"a", "a", "b", "B", ".", "[ab]", "[^a]", "\\w", "[[:upper:]]"};
  static const char *const repetitions[] = {"", "", "", "*", "+", "?", "{2}", "{1,2}", "{2,}"};
  for (int count = 1 + below(3); count--;) {
    if (depth > 0 && below(3) == 0) {
      append_operator(pattern, "(", is_extended);
      append_expression(pattern, depth - 1, is_extended);
      append_operator(pattern, ")", is_extended);
    } else {
      strcat(pattern, PICK(atoms));
    }
    append_operator(pattern, PICK(repetitions), is_extended);
    if (count && below(4) == 0) append_operator(pattern, "|", is_extended);
  }
}

/* Only the whole match is compared, since glibc does not always divide it as POSIX says. */
static void random_expressions(void) {
  REPEAT(400) {
    char pattern[500] = "";
    int flags = below(8);
    if (below(5) == 0) strcat(pattern, "^");
    append_expression(pattern, 2, flags & REG_EXTENDED);
    if (below(5) == 0) strcat(pattern, "$");
    regex_t compiled;
    if (regcomp(&compiled, pattern, flags) != 0) printf("%s is refused\n", pattern);
    for (int i = 0; i < 4; i++) {
      char text[12] = "";
      append_random(text, below(10), flags & REG_NEWLINE ? "aabB \n" : "aabB ");
      regmatch_t match = {-1, -1};
      int failure = regexec(&compiled, text, 1, &match, below(4));
      record("%s %d <%s> %zu: %d %d-%d", pattern, flags, text, compiled.re_nsub, failure, match.rm_so, match.rm_eo);
    }
    regfree(&compiled);
  }
  sum_up("expressions");
}

int main(void) {
  examples();
  random_expressions();
}
