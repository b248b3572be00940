/* There is only the "C" locale. */

#include <bits/library.h>
#include <limits.h>
#include <locale.h>
#include <string.h>

/* An empty name asks for the user's locale. */
static int is_known(const char *name) { return !*name || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0; }

/* A null name asks for the present locale. */
char *setlocale(int category, const char *name) {
  if (category < LC_CTYPE || category > LC_ALL) return NULL;
  return !name || is_known(name) ? "C" : NULL;
}

/* An empty text and `CHAR_MAX` both mean that the locale has no such convention. */
struct lconv *localeconv(void) {
  static struct lconv conventions = {
      ".", "", "",
      "", "", "", "", "", "", "",
      CHAR_MAX, CHAR_MAX,
      CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX,
      CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX,
  };
  return &conventions;
}

static struct __locale { char unused; } only_locale;

locale_t newlocale(int categories, const char *name, locale_t base) {
  if (!name) return FAIL_WITH_NULL(EINVAL);
  return is_known(name) ? &only_locale : FAIL_WITH_NULL(ENOENT);
}

locale_t uselocale(locale_t locale) {
  static locale_t in_use = LC_GLOBAL_LOCALE;
  locale_t before = in_use;
  if (locale) in_use = locale;
  return before;
}

locale_t duplocale(locale_t locale) { return &only_locale; }
void freelocale(locale_t locale) {}
