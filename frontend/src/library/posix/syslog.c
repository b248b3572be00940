/* There is no system log. As when its daemon is not running, a message shows only with `LOG_PERROR`. */

#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

static const char *log_name;
static int log_options, log_mask = LOG_UPTO(LOG_DEBUG);

void openlog(const char *name, int options, int facility) {
  log_name = name;
  log_options = options;
}

void closelog(void) { log_name = NULL; }

int setlogmask(int mask) {
  int before = log_mask;
  if (mask) log_mask = mask;
  return before;
}

void vsyslog(int priority, const char *format, va_list arguments) {
  char *text;
  if (!(log_options & LOG_PERROR) || !(log_mask & LOG_MASK(LOG_PRI(priority)))) return;
  int length = vasprintf(&text, format, arguments);
  if (length < 0) return;
  fputs(log_name ? log_name : "a.out", stderr);
  if (log_options & LOG_PID) fprintf(stderr, "[%d]", getpid());
  fprintf(stderr, ": %s%s", text, length && text[length - 1] == '\n' ? "" : "\n");
  free(text);
}

void syslog(int priority, const char *format, ...) { vsyslog(priority, format, __quadc_arguments); }
