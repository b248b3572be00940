/* Long options, and options among operands. */
#include "cases.h"
#include <getopt.h>

static int flag;
static const struct option long_options[] = {
    {"all", no_argument, NULL, 'a'},         {"alloc", required_argument, NULL, 'l'},
    {"colour", optional_argument, NULL, 'c'}, {"color", optional_argument, NULL, 'c'},
    {"flag", no_argument, &flag, 7},         {0},
};

int main(void) {
  static char *const words[] = {
      "-a", "-ab", "-cx", "-c", "-z", "--", "-", "one", "two", "three", "--all", "--al", "--allo",
      "--alloc=x", "--all=x", "--col", "--colour=", "--f", "--none", "-all", "-flag", "-col",
  };
  static const char *const letters[] = {"abc:", ":abc:", "+abc:", "-abc::"};
  opterr = 0;
  REPEAT(1500) {
    char *argv[9] = {"name"};
    int argc = 1 + below(8), kind = below(3), result;
    for (int i = 1; i < argc; i++) argv[i] = PICK(words);
    const char *known = PICK(letters);
    optind = 0;
    do {
      int index = flag = -1;
      if (kind == 0) result = getopt(argc, argv, known);
      else result = (kind == 1 ? getopt_long : getopt_long_only)(argc, argv, known, long_options, &index);
      int wrong = result == '?' || result == ':' ? optopt : 0;
      record("%d %s: %d, next %d, <%s> %d %d %d", kind, known, result, optind, optarg ? optarg : "none", wrong, index, flag);
    } while (result != -1);
    for (int i = 1; i < argc; i++) record("%s", argv[i]);
  }
  sum_up("options");
}
