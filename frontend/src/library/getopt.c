/* As POSIX has it, the options end at the first word that is not one. From GNU come `::` for an
   argument that may be left out, a leading `+`, which changes nothing, and `optind = 0` to restart. */

#include <stdio.h>
#include <string.h>

char *optarg;
int optind = 1;
int opterr = 1;
int optopt;

/* The letters of `argv[optind]` that are still to come, or null between words. */
static char *rest;

/* Says whether the next word holds options. */
static int start_word(int argc, char *const argv[]) {
  char *word = optind < argc ? argv[optind] : NULL;
  if (!word || word[0] != '-' || !word[1]) return 0;
  if (strcmp(word, "--") == 0) {
    optind++;
    return 0;
  }
  rest = word + 1;
  return 1;
}

static void end_word(void) {
  rest = NULL;
  optind++;
}

static void complain(const char *program, const char *fault, const char *letters) {
  if (opterr && *letters != ':') fprintf(stderr, "%s: %s -- '%c'\n", program, fault, optopt);
}

int getopt(int argc, char *const argv[], const char *letters) {
  if (*letters == '+') letters++;
  if (optind == 0) end_word();
  optarg = NULL;
  if (!rest && !start_word(argc, argv)) return -1;

  /* Take a letter. `optind` moves on only with the last of its word. */
  int letter = *rest++;
  if (!*rest) end_word();
  const char *known = letter == ':' ? NULL : strchr(letters, letter);
  if (!known) {
    optopt = letter;
    complain(argv[0], "invalid option", letters);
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
  if (optind < argc) {
    optarg = argv[optind++];
    return letter;
  }
  optopt = letter;
  complain(argv[0], "option requires an argument", letters);
  return *letters == ':' ? ':' : '?';
}
