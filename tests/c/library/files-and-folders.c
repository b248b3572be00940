/* Folders, copies of descriptors, positions, sizes, mappings and temporary names. */
#define _GNU_SOURCE
#include "cases.h"
#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <termios.h>
#include <unistd.h>
#include <utime.h>

static void make(const char *name, const char *text) {
  int file = creat(name, 0600);
  dprintf(file, "%s", text);
  close(file);
}

static void show_glob(const char *pattern, int flags) {
  glob_t found;
  int failure = glob(pattern, flags, NULL, &found);
  printf("%s: %d", pattern, failure);
  for (size_t i = 0; !failure && i < found.gl_pathc; i++) printf(" %s", found.gl_pathv[i]);
  puts("");
  if (!failure) globfree(&found);
}

/* A folder's order is open, so this only adds up. */
static int walked;

static int visit(const char *path, const struct stat *status, int kind, struct FTW *place) {
  walked += (1000 * kind + 100 * place->level + place->base) * strlen(path);
  return 0;
}

static void folders(void) {
  TRY(mkdir("top", 0700), -1);
  TRY(mkdir("top", 0700), -1);
  TRY(mkdir("top/inner", 0700), -1);
  make("top/b.c", "bee");
  make("top/a.c", "");
  make("top/.hidden", "");
  make("top/inner.h", "");
  make("top/inner/c.c", "sea");

  struct dirent **entries;
  int count = scandir("top", &entries, NULL, alphasort);
  for (int i = 0; i < count; i++) printf("%s %d\n", entries[i]->d_name, entries[i]->d_type == DT_DIR);
  show_glob("top/*", GLOB_MARK);
  show_glob("t?p/*/*.c", 0);
  show_glob("top/*/", 0);
  show_glob("top/[!a].c", 0);
  show_glob("top/*.x", 0);
  show_glob("top/*.x", GLOB_NOCHECK);

  SHOW(nftw("top/", visit, 9, 0) ? -1 : walked);
  SHOW(nftw("top/inner", visit, 9, FTW_DEPTH) ? -1 : walked);

  struct stat folder, a, b;
  SHOW(stat("top/", &folder) | stat("top/a.c", &a) | lstat("./top/b.c", &b));
  SHOW(S_ISDIR(folder.st_mode) + 2 * S_ISREG(a.st_mode) + 4 * (a.st_ino != b.st_ino));
  SHOW(b.st_size);
  TRY(opendir("top/a.c"), NULL);
  TRY(opendir("missing"), NULL);
  TRY(open("top", O_WRONLY), -1);
  TRY(unlink("top/inner"), -1);
  TRY(rmdir("top/inner"), -1);
  TRY(rmdir("top/a.c"), -1);
  TRY(access("top/a.c", R_OK | W_OK), -1);
  TRY(access("top/a.c", X_OK), -1);
  TRY(access("missing", F_OK), -1);
  TRY(chmod("missing", 0600), -1);
  TRY(utime("top/a.c", NULL), -1);
  TRY(readlink("top/a.c", (char[9]){0}, 9), -1);
  TRY(chdir("."), -1);
  TRY(chdir("top/a.c"), -1);

  /* A whole path leads to the same file. */
  char whole[PATH_MAX], *resolved = realpath("./top//b.c", NULL);
  strcat(getcwd(whole, sizeof whole), "/top/b.c");
  SHOW(strcmp(whole, resolved));
  SHOW(stat(whole, &a) == 0 && a.st_ino == b.st_ino);
  TRY(getcwd(whole, 1), NULL);

  /* Entries may go while the folder is read. */
  SHOW(unlink("top/inner/c.c"));
  DIR *top = opendir("top");
  for (struct dirent *entry; (entry = readdir(top));) {
    sprintf(whole, "top/%s", entry->d_name);
    if (strcmp(entry->d_name, ".") && strcmp(entry->d_name, "..")) remove(whole);
  }
  struct dirent last, *found;
  rewinddir(top);
  for (count = 0; readdir_r(top, &last, &found) == 0 && found;) count++;
  SHOW(count);
  closedir(top);
  TRY(rmdir("top"), -1);
  TRY(stat("top", &folder), -1);
}

static void descriptors(void) {
  char name[] = "scratchXXXXXX", bytes[16] = "";
  int file = mkstemp(name), copy = dup(file);
  SHOW(strcmp(name, "scratchXXXXXX") != 0);
  TRY(mkstemp((char[]){"shortXXX"}), -1);
  SHOW(writev(file, (struct iovec[]){{"0123", 4}, {"456789", 6}}, 2));
  SHOW(lseek(copy, 0, SEEK_CUR));
  SHOW(pwrite(copy, "ab", 2, 3));
  SHOW(pread(file, bytes, 5, 2));
  puts(bytes);
  SHOW(lseek(file, 0, SEEK_CUR));
  SHOW(ftruncate(file, 4) | truncate(name, 6));
  SHOW(pread(file, bytes, 9, 0) * 1000 + bytes[3] + bytes[4]);
  TRY(ftruncate(file, -1), -1);
  TRY(ftruncate(open(name, O_RDONLY), 0), -1);
  SHOW(fcntl(file, F_DUPFD, 100));
  SHOW(fcntl(open(name, O_WRONLY | O_APPEND), F_GETFL) & (O_ACCMODE | O_APPEND));
  struct flock lock = {F_WRLCK};
  SHOW(fcntl(file, F_SETLK, &lock) | fcntl(file, F_GETLK, &lock) | flock(file, LOCK_EX) | fsync(file));
  SHOW(lock.l_type == F_UNLCK);
  TRY(dup(200), -1);
  TRY(dup2(file, -1), -1);
  TRY(fsync(200), -1);
  TRY(tcgetattr(file, &(struct termios){0}), -1);
  TRY(ioctl(file, TIOCGWINSZ, &(struct winsize){0}), -1);

  struct pollfd watched[] = {{file, POLLIN}, {-1, POLLIN}, {200, POLLIN}};
  SHOW(poll(watched, 3, 0));
  printf("%d %d %d\n", watched[0].revents, watched[1].revents, watched[2].revents);
  fd_set set;
  FD_ZERO(&set);
  FD_SET(file, &set);
  SHOW(select(file + 1, &set, NULL, NULL, NULL));

  char *mapped = mmap(NULL, 6, PROT_READ, MAP_PRIVATE, file, 0);
  printf("%s %d\n", mapped, mapped[4095]);
  SHOW(munmap(mapped, 6));
  TRY(mmap(NULL, 6, PROT_READ, MAP_PRIVATE, 200, 0), MAP_FAILED);
  for (int i = 0; i < 3; i++) {
    mapped = mmap(NULL, 10000, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    SHOW((size_t)mapped % 4096 + mapped[9999]++);
    munmap(mapped, 10000);
  }

  /* The output is sent elsewhere, and comes back. */
  fflush(stdout);
  int output = dup(STDOUT_FILENO), null = open("/dev/null", O_RDWR);
  dup2(null, STDOUT_FILENO);
  puts("lost");
  fflush(stdout);
  SHOW(dup2(output, STDOUT_FILENO));
  SHOW(read(null, bytes, 1));
  unlink(name);
}

static void lines(void) {
  char text[400] = "one\n\ntwo:", *line = NULL;
  memset(text + strlen(text), 'x', 300);
  size_t room = 0;
  FILE *stream = fmemopen(text, strlen(text), "r");
  for (ssize_t length; (length = getline(&line, &room, stream)) >= 0;) printf("%zd %zu\n", length, strlen(line));
  rewind(stream);
  SHOW(getdelim(&line, &room, ':', stream));
  SHOW(ftello(stream));
  SHOW(fputc('x', stream));
  SHOW(asprintf(&line, "%s-%5.1Lf", "long", 2.25L));
  puts(line);
}

int main(void) {
  folders();
  descriptors();
  lines();
}
