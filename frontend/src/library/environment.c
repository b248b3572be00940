/* A program has no environment variables, only the "C" locale, and never gets a signal. */

#include <errno.h>
#include <limits.h>
#include <locale.h>
#include <signal.h>
#include <string.h>

/* Signals are numbered from 1, as on Linux. */
enum { LAST_SIGNAL = 64 };

char *getenv(const char *name) { return NULL; }

char *setlocale(int category, const char *name) {
  if (category < LC_CTYPE || category > LC_ALL) return NULL;
  /* A null name asks for the present locale, and an empty one for the user's. */
  if (!name || !*name || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0) return "C";
  return NULL;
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

sighandler_t signal(int number, sighandler_t handler) {
  static sighandler_t handlers[LAST_SIGNAL + 1];
  if (number < 1 || number > LAST_SIGNAL || number == SIGKILL || number == SIGSTOP) {
    errno = EINVAL;
    return SIG_ERR;
  }
  sighandler_t before = handlers[number];
  handlers[number] = handler;
  return before;
}
