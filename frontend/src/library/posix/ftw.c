/* Walking a tree of folders. Listing one takes no descriptor, so the limit on those is not read. */

#include <bits/library.h>
#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <string.h>

struct walk {
  /* That of `ftw`, or else that of `nftw`. */
  int (*visit)(const char *, const struct stat *, int);
  int (*visit_with_place)(const char *, const struct stat *, int, struct FTW *);
  int flags;
  /* A name that is too long fails in `stat`, so one more part always fits. */
  char path[PATH_MAX + 1 + NAME_MAX];
};

static int report(struct walk *walk, const struct stat *status, int kind, struct FTW place) {
  return walk->visit ? walk->visit(walk->path, status, kind) : walk->visit_with_place(walk->path, status, kind, &place);
}

static int walk_from(struct walk *walk, struct FTW place);

static int walk_inside(struct walk *walk, int level) {
  DIR *folder = opendir(walk->path);
  if (!folder) return -1;
  char *end = walk->path + strlen(walk->path);
  int result = 0;
  for (struct dirent *entry; result == 0 && (entry = readdir(folder));) {
    if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0) continue;
    char *name = stpcpy(end, end[-1] == '/' ? "" : "/");
    strcpy(name, entry->d_name);
    result = walk_from(walk, (struct FTW){name - walk->path, level});
  }
  *end = 0;
  closedir(folder);
  return result;
}

/* The first result that is not 0 ends the walk. */
static int walk_from(struct walk *walk, struct FTW place) {
  struct stat status;
  if (stat(walk->path, &status) < 0) return -1;
  if (!S_ISDIR(status.st_mode)) return report(walk, &status, FTW_F, place);
  int comes_last = walk->flags & FTW_DEPTH;
  int result = comes_last ? 0 : report(walk, &status, FTW_D, place);
  if (result == 0) result = walk_inside(walk, place.level + 1);
  return result == 0 && comes_last ? report(walk, &status, FTW_DP, place) : result;
}

static int start_walk(struct walk *walk, const char *root) {
  if (CHECK_EXISTS(root) < 0) return -1;
  char *end = stpcpy(walk->path, root);
  while (end > walk->path + 1 && end[-1] == '/') *--end = 0;
  const char *slash = strrchr(walk->path, '/');
  return walk_from(walk, (struct FTW){slash ? slash + 1 - walk->path : 0, 0});
}

int ftw(const char *root, int (*visit)(const char *, const struct stat *, int), int descriptors) {
  return start_walk(&(struct walk){visit}, root);
}

int nftw(const char *root, int (*visit)(const char *, const struct stat *, int, struct FTW *), int descriptors,
         int flags) {
  return flags & FTW_CHDIR ? FAIL(ENOSYS) : start_walk(&(struct walk){NULL, visit, flags}, root);
}
