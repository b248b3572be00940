/* Changes to the environment. */

#include <bits/library.h>
#include <stdlib.h>
#include <string.h>

extern char **environ;
char **__quadc_find_variable(const char *name);

static int is_name(const char *name) { return name && *name && !strchr(name, '='); }

static int append(char *entry) {
  /* The program may have pointed `environ` to an array of its own, which must not be freed. */
  static char **own_array;
  size_t count = 0;
  while (environ && environ[count]) count++;
  char **longer = malloc((count + 2) * sizeof *longer);
  if (!longer) return -1;
  memcpy(longer, environ, count * sizeof *longer);
  longer[count] = entry;
  longer[count + 1] = NULL;
  free(own_array);
  environ = own_array = longer;
  return 0;
}

int putenv(char *entry) {
  if (!strchr(entry, '=')) return unsetenv(entry);
  char **place = __quadc_find_variable(entry);
  if (!place) return append(entry);
  *place = entry;
  return 0;
}

/* An old value is never freed, since the program may still have it from `getenv`. */
int setenv(const char *name, const char *value, int overwrites) {
  if (!is_name(name)) return FAIL(EINVAL);
  if (!overwrites && __quadc_find_variable(name)) return 0;
  char *entry = malloc(strlen(name) + strlen(value) + sizeof "=");
  if (!entry) return -1;
  strcpy(stpcpy(stpcpy(entry, name), "="), value);
  return putenv(entry);
}

int unsetenv(const char *name) {
  if (!is_name(name)) return FAIL(EINVAL);
  for (char **place; (place = __quadc_find_variable(name));)
    while ((place[0] = place[1])) place++;
  return 0;
}

int clearenv(void) {
  environ = NULL;
  return 0;
}
