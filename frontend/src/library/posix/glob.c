/* The files whose names match a pattern. There is no home folder, so `~` stands for itself. */

#define _GNU_SOURCE
#include <bits/library.h>
#include <dirent.h>
#include <fnmatch.h>
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct search {
  int flags;
  glob_t *found;
  /* The part of a name that has matched so far. */
  char path[PATH_MAX + 1];
};

/* Each of these functions gives 0 or `GLOB_NOSPACE`. */
static int add(glob_t *found, const char *name) {
  size_t used = found->gl_offs + found->gl_pathc;
  char **longer = realloc(found->gl_pathv, (used + 2) * sizeof *longer);
  if (!longer) return GLOB_NOSPACE;
  found->gl_pathv = memset(longer, 0, found->gl_offs * sizeof *longer);
  longer[used + 1] = NULL;
  if (!(longer[used] = strdup(name))) return GLOB_NOSPACE;
  found->gl_pathc++;
  return 0;
}

static int add_if_it_exists(struct search *search, char *end) {
  struct stat status;
  if (stat(search->path, &status) < 0) return 0;
  int has_slash = end[-1] == '/';
  if (!S_ISDIR(status.st_mode) && (has_slash || search->flags & GLOB_ONLYDIR)) return 0;
  if (S_ISDIR(status.st_mode) && !has_slash && search->flags & GLOB_MARK) strcpy(end, "/");
  return add(search->found, search->path);
}

static int expand(struct search *search, char *end, const char *pattern);

/* Goes on from each entry of the folder so far that matches the pattern's next part. */
static int expand_entries(struct search *search, char *end, const char *pattern, size_t length) {
  int flags = (search->flags & GLOB_PERIOD ? 0 : FNM_PERIOD) | (search->flags & GLOB_NOESCAPE ? FNM_NOESCAPE : 0);
  DIR *folder = opendir(*search->path ? search->path : ".");
  if (!folder) return 0;
  char *part = strndup(pattern, length);
  int failure = part ? 0 : GLOB_NOSPACE;
  for (struct dirent *entry; !failure && (entry = readdir(folder));)
    if (fnmatch(part, entry->d_name, flags) == 0 && end + strlen(entry->d_name) < search->path + PATH_MAX)
      failure = expand(search, stpcpy(end, entry->d_name), pattern + length);
  free(part);
  closedir(folder);
  return failure;
}

/* The path so far ends at `end`. Parts without special characters need no search. */
static int expand(struct search *search, char *end, const char *pattern) {
  while (*pattern) {
    size_t length = *pattern == '/' ? 1 : strcspn(pattern, "/");
    if (strcspn(pattern, "*?[\\") < length) return expand_entries(search, end, pattern, length);
    if (end + length >= search->path + PATH_MAX) return 0;
    end = mempcpy(end, pattern, length);
    *end = 0;
    pattern += length;
  }
  return add_if_it_exists(search, end);
}

static int compare_names(const void *left, const void *right) { return strcmp(*(char **)left, *(char **)right); }

/* A folder that exists can be read, so `on_error` is never called. */
int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found) {
  if (!(flags & GLOB_APPEND)) *found = (glob_t){0, NULL, flags & GLOB_DOOFFS ? found->gl_offs : 0};
  size_t earlier = found->gl_pathc;
  struct search search = {flags, found};
  int failure = expand(&search, search.path, pattern);
  if (failure) return failure;
  if (found->gl_pathc == earlier) return flags & GLOB_NOCHECK ? add(found, pattern) : GLOB_NOMATCH;
  qsort(found->gl_pathv + found->gl_offs + earlier, found->gl_pathc - earlier, sizeof(char *), compare_names);
  return 0;
}

void globfree(glob_t *found) {
  while (found->gl_pathc) free(found->gl_pathv[found->gl_offs + --found->gl_pathc]);
  free(found->gl_pathv);
  found->gl_pathv = NULL;
}
