/* Paths as text. */

#include <bits/library.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>

/* Where the path ends without its last slashes, of which a lone one stays. */
static char *trimmed_end(char *path, char *end) {
  while (end > path + 1 && end[-1] == '/') end--;
  return end;
}

static char *start_of_last_part(char *path, char *end) {
  while (end > path && end[-1] != '/') end--;
  return end;
}

char *basename(char *path) {
  if (!path || !*path) return ".";
  char *end = trimmed_end(path, path + strlen(path));
  *end = 0;
  return end[-1] == '/' ? path : start_of_last_part(path, end);
}

char *dirname(char *path) {
  if (!path) return ".";
  char *last = start_of_last_part(path, trimmed_end(path, path + strlen(path)));
  if (last == path) return ".";
  *trimmed_end(path, last) = 0;
  return path;
}

char *getcwd(char *to, size_t room) {
  if (!to && room == 0) return strdup(WORKING_FOLDER);
  if (room < sizeof WORKING_FOLDER) return FAIL_WITH_NULL(room ? ERANGE : EINVAL);
  return to ? strcpy(to, WORKING_FOLDER) : strdup(WORKING_FOLDER);
}

/* It drops `.` and repeated slashes. As in every name, `..` is not resolved. */
char *realpath(const char *path, char *to) {
  if (!path) return FAIL_WITH_NULL(EINVAL);
  if (CHECK_EXISTS(path) < 0) return NULL;
  char whole[PATH_MAX], *end = stpcpy(whole, *path == '/' ? "" : WORKING_FOLDER);
  for (size_t length; *(path += strspn(path, "/")); path += length) {
    length = strcspn(path, "/");
    if (length == 1 && *path == '.') continue;
    if (end + 1 + length >= whole + sizeof whole) return FAIL_WITH_NULL(ENAMETOOLONG);
    *end++ = '/';
    memcpy(end, path, length);
    end += length;
  }
  strcpy(end, end == whole ? "/" : "");
  return to ? strcpy(to, whole) : strdup(whole);
}
