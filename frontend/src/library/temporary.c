/* Names for temporary files. They are counted, not random, so that every run is the same. */

#define _GNU_SOURCE
#include <bits/library.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PLACEHOLDER "XXXXXX"
enum { PLACES = sizeof PLACEHOLDER - 1 };

/* Fills in the placeholder before a suffix of this length, so that no file has the name. */
static int choose_name(char *name, int suffix_length) {
  static unsigned names_tried;
  int start = (int)strlen(name) - suffix_length - PLACES, earlier_error = errno;
  if (suffix_length < 0 || start < 0 || memcmp(name + start, PLACEHOLDER, PLACES) != 0) return FAIL(EINVAL);
  do {
    unsigned number = names_tried++;
    for (int i = PLACES; i--; number /= 26) name[start + i] = 'a' + number % 26;
  } while (CHECK_EXISTS(name) == 0);
  errno = earlier_error;
  return 0;
}

static int create(char *name, int suffix_length, int flags) {
  if (choose_name(name, suffix_length) < 0) return -1;
  return open(name, (flags & ~O_ACCMODE) | O_RDWR | O_CREAT | O_EXCL);
}

int mkstemp(char *name) { return create(name, 0, 0); }
int mkstemps(char *name, int suffix_length) { return create(name, suffix_length, 0); }
int mkostemp(char *name, int flags) { return create(name, 0, flags); }
char *mkdtemp(char *name) { return choose_name(name, 0) == 0 && __quadc_makefolder(name) == 0 ? name : NULL; }

char *mktemp(char *name) {
  if (choose_name(name, 0) < 0) *name = 0;
  return name;
}

char *tmpnam(char *to) {
  static char shared_name[L_tmpnam];
  return mktemp(strcpy(to ? to : shared_name, P_tmpdir "/file" PLACEHOLDER));
}

char *tempnam(const char *folder, const char *prefix) {
  char *name;
  if (asprintf(&name, "%s/%.5s" PLACEHOLDER, folder ? folder : P_tmpdir, prefix ? prefix : "file") < 0) return NULL;
  return mktemp(name);
}
