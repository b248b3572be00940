/* The shell's patterns. */

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>
#include <wctype.h>

static int folded(unsigned char c, int flags) { return flags & FNM_CASEFOLD ? tolower(c) : c; }

/* Takes a character that stands for itself, or the one after a backslash. */
static int take_literal(const char **pattern, int flags) {
  if (**pattern == '\\' && !(flags & FNM_NOESCAPE) && (*pattern)[1]) ++*pattern;
  return folded(*(*pattern)++, flags);
}

/* Takes a class such as `[:alpha:]`, if one comes next. */
static wctype_t take_class(const char **pattern) {
  char name[sizeof "xdigit"] = "";
  if (strncmp(*pattern, "[:", 2) != 0) return 0;
  const char *start = *pattern + 2, *end = strstr(start, ":]");
  if (!end || end - start >= sizeof name) return 0;
  wctype_t class = wctype(memcpy(name, start, end - start));
  if (class) *pattern = end + 2;
  return class;
}

/* Reads a set from just after its `[`. Gives the place after its `]`, or null if it has none. */
static const char *read_set(const char *pattern, unsigned char c, int flags, int *has_it) {
  int is_negated = *pattern == '!' || *pattern == '^', is_listed = 0;
  pattern += is_negated;
  /* A `]` at the very start is a member. */
  do {
    if (!*pattern) return NULL;
    wctype_t class = take_class(&pattern);
    if (class) {
      is_listed |= iswctype(c, class);
      continue;
    }
    int low = take_literal(&pattern, flags), high = low;
    if (pattern[0] == '-' && pattern[1] && pattern[1] != ']') {
      pattern++;
      high = take_literal(&pattern, flags);
    }
    is_listed |= folded(c, flags) >= low && folded(c, flags) <= high;
  } while (*pattern != ']');
  *has_it = is_listed != is_negated;
  return pattern + 1;
}

/* Matches anything but a `*` with one character. Gives the rest of the pattern, or null. */
static const char *match_one(const char *pattern, unsigned char c, int must_be_literal, int flags) {
  if (*pattern == '?') return must_be_literal ? NULL : pattern + 1;
  int has_it;
  const char *after_set = *pattern == '[' ? read_set(pattern + 1, c, flags, &has_it) : NULL;
  if (after_set) return has_it && !must_be_literal ? after_set : NULL;
  int is_lone_backslash = strcmp(pattern, "\\") == 0 && !(flags & FNM_NOESCAPE);
  return !is_lone_backslash && take_literal(&pattern, flags) == folded(c, flags) ? pattern : NULL;
}

static int is_separator(const char *next, int flags) { return *next == '/' && flags & FNM_PATHNAME; }

static int is_leading_period(const char *name, const char *next, int flags) {
  return *next == '.' && flags & FNM_PERIOD && (next == name || is_separator(next - 1, flags));
}

/* After a mismatch, only the last `*` need take one more character: what an earlier one could take,
   it can too. */
int fnmatch(const char *pattern, const char *name, int flags) {
  const char *next = name, *after_star = NULL, *star_end = NULL;
  for (;;) {
    if (*pattern == '*') {
      if (is_leading_period(name, next, flags)) return FNM_NOMATCH;
      after_star = ++pattern;
      star_end = next;
      continue;
    }
    if (!*pattern && (!*next || (*next == '/' && flags & FNM_LEADING_DIR))) return 0;

    int must_be_literal = is_separator(next, flags) || is_leading_period(name, next, flags);
    const char *rest = *pattern && *next ? match_one(pattern, *next, must_be_literal, flags) : NULL;
    if (rest) {
      pattern = rest;
      next++;
    } else if (after_star && *star_end && !is_separator(star_end, flags)) {
      pattern = after_star;
      next = ++star_end;
    } else {
      return FNM_NOMATCH;
    }
  }
}
