/* Options, with GNU's additions: long ones, `::` for an argument that may be left out, and
   `optind = 0` to restart.

   Options may follow operands, which are moved to the end of `argv`. If the letters start with `+`,
   the options end at the first operand, and with `-` each operand is given as the option 1. */

#include <getopt.h>
#include <stdio.h>
#include <string.h>

char *optarg;
int optind = 1;
int opterr = 1;
int optopt;

/* The letters of `argv[optind]` that are still to come, or null between words. */
static char *rest;
/* How many operands have been passed over. They lie together, before the index `passed_end`. */
static int passed, passed_end;

struct request {
  int argc;
  char **argv;
  /* Without a leading `+` or `-`. */
  const char *letters;
  const struct option *long_options;
  int *long_index;
  /* Whether one dash is enough for a long option. */
  int takes_one_dash;
};

static int is_option(const char *word) { return word[0] == '-' && word[1]; }

/* Moves the operands that were passed over behind the words that have been read since. */
static void carry_operands(char **argv) {
  for (; passed && passed_end < optind; passed_end++) {
    char *word = argv[passed_end];
    memmove(&argv[passed_end - passed + 1], &argv[passed_end - passed], passed * sizeof *argv);
    argv[passed_end - passed] = word;
  }
}

/* Leaves `optind` at the first operand. */
static int finish(char **argv) {
  carry_operands(argv);
  optind -= passed;
  passed = 0;
  return -1;
}

static void end_word(void) {
  rest = NULL;
  optind++;
}

static int is_quiet(const struct request *request) { return !opterr || *request->letters == ':'; }
static int missing_argument(const struct request *request) { return *request->letters == ':' ? ':' : '?'; }

static const char *find_letter(const struct request *request, int letter) {
  return letter == ':' ? NULL : strchr(request->letters, letter);
}

static int take_letter(const struct request *request) {
  /* `optind` moves on only with the last letter of its word. */
  int letter = *rest++;
  if (!*rest) end_word();
  const char *known = find_letter(request, letter), *program = request->argv[0];
  if (!known) {
    optopt = letter;
    if (!is_quiet(request)) fprintf(stderr, "%s: invalid option -- '%c'\n", program, letter);
    return '?';
  }
  if (known[1] != ':') return letter;

  /* Its argument is the rest of the word, or else the next word. */
  if (rest) {
    optarg = rest;
    end_word();
    return letter;
  }
  if (known[2] == ':') return letter;
  if (optind < request->argc) {
    optarg = request->argv[optind++];
    return letter;
  }
  optopt = letter;
  if (!is_quiet(request)) fprintf(stderr, "%s: option requires an argument -- '%c'\n", program, letter);
  return missing_argument(request);
}

static int is_same_option(const struct option *a, const struct option *b) {
  return a->has_arg == b->has_arg && a->flag == b->flag && a->val == b->val;
}

/* The option with this name, or else the first whose name starts so. */
static const struct option *find_long(const struct request *request, const char *name, int *is_ambiguous) {
  const struct option *found = NULL;
  size_t length = strcspn(name, "=");
  *is_ambiguous = 0;
  for (const struct option *option = request->long_options; option->name; option++) {
    if (strncmp(option->name, name, length) != 0) continue;
    if (!option->name[length]) {
      *is_ambiguous = 0;
      return option;
    }
    if (!found) found = option;
    else if (request->takes_one_dash || !is_same_option(found, option)) *is_ambiguous = 1;
  }
  return found;
}

/* The message has a place for the dashes and one for the name. */
static int refuse_long(const struct request *request, const char *message, const char *dashes, const char *name) {
  if (is_quiet(request)) return '?';
  fprintf(stderr, "%s: ", request->argv[0]);
  fprintf(stderr, message, dashes, name);
  return '?';
}

static int take_long(const struct request *request, const char *dashes) {
  char *name = request->argv[optind++] + strlen(dashes), *equals = strchr(name, '=');
  int is_ambiguous;
  const struct option *option = find_long(request, name, &is_ambiguous);
  if (!option || is_ambiguous) {
    optopt = 0;
    return refuse_long(request, option ? "option '%s%s' is ambiguous\n" : "unrecognized option '%s%s'\n", dashes, name);
  }

  if (equals && option->has_arg == no_argument) {
    optopt = option->val;
    return refuse_long(request, "option '%s%s' doesn't allow an argument\n", dashes, option->name);
  }
  if (equals) {
    optarg = equals + 1;
  } else if (option->has_arg == required_argument && optind < request->argc) {
    optarg = request->argv[optind++];
  } else if (option->has_arg == required_argument) {
    optopt = option->val;
    refuse_long(request, "option '%s%s' requires an argument\n", dashes, option->name);
    return missing_argument(request);
  }

  if (request->long_index) *request->long_index = option - request->long_options;
  if (!option->flag) return option->val;
  *option->flag = option->val;
  return 0;
}

/* With one dash, a word is a long option unless it makes more sense as letters. */
static int is_long_with_one_dash(const struct request *request, const char *word) {
  int is_ambiguous;
  if (!request->takes_one_dash) return 0;
  return !find_letter(request, word[1]) || (word[2] && find_long(request, word + 1, &is_ambiguous));
}

static int next_option(struct request *request) {
  char **argv = request->argv, order = *request->letters;
  if (order == '+' || order == '-') request->letters++;
  if (optind == 0) end_word();
  /* The program may have gone back, to read the words again. */
  if (optind < passed_end) passed = 0;
  optarg = NULL;
  if (rest) return take_letter(request);

  /* Find the next word that holds options. */
  carry_operands(argv);
  if (order != '+' && order != '-')
    for (; optind < request->argc && !is_option(argv[optind]); optind++) passed++;
  passed_end = optind;
  if (optind >= request->argc) return finish(argv);
  char *word = argv[optind];
  if (strcmp(word, "--") == 0) {
    optind++;
    return finish(argv);
  }
  if (!is_option(word)) {
    if (order == '+') return -1;
    optarg = argv[optind++];
    return 1;
  }

  if (request->long_options && word[1] == '-') return take_long(request, "--");
  if (request->long_options && is_long_with_one_dash(request, word)) return take_long(request, "-");
  rest = word + 1;
  return take_letter(request);
}

int getopt(int argc, char *const argv[], const char *letters) {
  return next_option(&(struct request){argc, (char **)argv, letters});
}

int getopt_long(int argc, char *const argv[], const char *letters, const struct option *options, int *index) {
  return next_option(&(struct request){argc, (char **)argv, letters, options, index});
}

int getopt_long_only(int argc, char *const argv[], const char *letters, const struct option *options, int *index) {
  return next_option(&(struct request){argc, (char **)argv, letters, options, index, 1});
}
