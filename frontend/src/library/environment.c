/* A program starts without environment variables, and has only those that it sets. */

#include <bits/library.h>
#include <stddef.h>

static char *no_variables[1];
char **environ = no_variables;

/* The place in `environ` of the variable whose name is `name` up to any `=`, or null. */
char **__quadc_find_variable(const char *name) {
  for (char **entry = environ; entry && *entry; entry++) {
    size_t n = 0;
    while (name[n] && name[n] != '=' && name[n] == (*entry)[n]) n++;
    if ((!name[n] || name[n] == '=') && (*entry)[n] == '=') return entry;
  }
  return NULL;
}

char *getenv(const char *name) {
  char **entry = __quadc_find_variable(name);
  if (!entry) return NULL;
  char *value = *entry;
  while (*value++ != '=') {}
  return value;
}

char *secure_getenv(const char *name) { return getenv(name); }
