/* Listing a folder: `.` and `..` come first, and then the names in the order of their bytes. */

#include <bits/library.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct __dirstream {
  /* The last that was read. Its `d_off` counts them. */
  struct dirent entry;
  /* The folder's name and a slash, with room for an entry's name at `path_end`. */
  char *path_end, path[];
};

DIR *opendir(const char *name) {
  struct description file;
  if (__quadc_describe(name, -1, &file) < 0) return NULL;
  if (file.kind != S_IFDIR) return FAIL_WITH_NULL(ENOTDIR);
  DIR *folder = calloc(1, sizeof *folder + strlen(name) + 1 + sizeof folder->entry.d_name);
  if (folder) folder->path_end = stpcpy(stpcpy(folder->path, name), "/");
  return folder;
}

struct dirent *readdir(DIR *folder) {
  struct dirent *entry = &folder->entry;
  if (entry->d_off < 2) {
    strcpy(entry->d_name, entry->d_off == 0 ? "." : "..");
  } else {
    if (entry->d_off == 2) *entry->d_name = 0;
    *folder->path_end = 0;
    if (__quadc_nextentry(folder->path, entry->d_name) <= 0) return NULL;
  }

  struct description file = {0};
  strcpy(folder->path_end, entry->d_name);
  __quadc_describe(folder->path, -1, &file);
  entry->d_ino = file.number;
  entry->d_type = file.kind == S_IFDIR ? DT_DIR : DT_REG;
  entry->d_reclen = sizeof *entry;
  entry->d_off++;
  return entry;
}

int readdir_r(DIR *folder, struct dirent *to, struct dirent **result) {
  struct dirent *entry = readdir(folder);
  *result = entry ? memcpy(to, entry, sizeof *entry) : NULL;
  return 0;
}

void rewinddir(DIR *folder) { folder->entry.d_off = 0; }
long telldir(DIR *folder) { return folder->entry.d_off; }

void seekdir(DIR *folder, long position) {
  rewinddir(folder);
  while (telldir(folder) < position && readdir(folder)) {}
}

int closedir(DIR *folder) {
  free(folder);
  return 0;
}

/* A folder has no descriptor. */
int dirfd(DIR *folder) { return FAIL(ENOTSUP); }
DIR *fdopendir(int descriptor) { return CHECK_OPEN(descriptor) < 0 ? NULL : FAIL_WITH_NULL(ENOTDIR); }

int alphasort(const struct dirent **left, const struct dirent **right) {
  return strcmp((*left)->d_name, (*right)->d_name);
}

int scandir(const char *name, struct dirent ***result, int (*is_wanted)(const struct dirent *),
            int (*compare)(const struct dirent **, const struct dirent **)) {
  DIR *folder = opendir(name);
  if (!folder) return -1;
  struct dirent **list = NULL, *entry;
  int count = 0;
  while ((entry = readdir(folder))) {
    if (is_wanted && !is_wanted(entry)) continue;
    struct dirent **longer = realloc(list, (count + 1) * sizeof *list);
    if (longer) list = longer;
    if (!longer || !(list[count] = malloc(sizeof *entry))) break;
    *list[count++] = *entry;
  }
  closedir(folder);

  /* The loop ends early only when the heap is full. */
  if (entry) {
    while (count) free(list[--count]);
    free(list);
    return FAIL(ENOMEM);
  }
  if (compare) qsort(list, count, sizeof *list, (int (*)(const void *, const void *))compare);
  *result = list;
  return count;
}
