/* A program has no environment variables, only the "C" locale, and never gets a signal. */

#include <locale.h>
#include <signal.h>

char *getenv(const char *name) { return NULL; }

char *setlocale(int category, const char *name) {
  return !name || !name[0] || name[0] == 'C' && !name[1] ? "C" : NULL;
}

struct lconv *localeconv(void) {
  static struct lconv conventions = {".", "", ""};
  return &conventions;
}

sighandler_t signal(int number, sighandler_t handler) {
  static sighandler_t handlers[32];
  if ((unsigned)number >= 32) return SIG_ERR;
  sighandler_t before = handlers[number];
  handlers[number] = handler;
  return before;
}
