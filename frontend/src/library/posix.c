/* The little of POSIX that benchmarks use. A descriptor is a stream by another name. */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int __quadc_isopen(FILE *stream);

/* Null if the descriptor is not open. */
static FILE *stream_of(int descriptor) {
  FILE *stream = (FILE *)(descriptor + 1);
  if (__quadc_isopen(stream)) return stream;
  errno = EBADF;
  return NULL;
}

int open(const char *name, int flags, ...) {
  FILE *stream = fopen(name, flags & (O_WRONLY | O_RDWR) ? "r+" : "r");
  if (stream ? flags & (O_TRUNC | O_APPEND) : flags & O_CREAT) {
    if (stream) fclose(stream);
    stream = fopen(name, flags & O_APPEND && !(flags & O_TRUNC) ? "a+" : "w+");
  }
  return stream ? fileno(stream) : -1;
}

/* Going through `fdopen` tells quadc that the standard input may be read. */
ssize_t read(int descriptor, void *to, size_t n) {
  return stream_of(descriptor) ? fread(to, 1, n, fdopen(descriptor, "r")) : -1;
}

ssize_t write(int descriptor, const void *from, size_t n) {
  FILE *stream = stream_of(descriptor);
  return stream ? fwrite(from, 1, n, stream) : -1;
}

int close(int descriptor) {
  FILE *stream = stream_of(descriptor);
  return stream ? fclose(stream) : -1;
}

off_t lseek(int descriptor, off_t offset, int whence) {
  FILE *stream = stream_of(descriptor);
  return !stream || fseek(stream, offset, whence) ? -1 : ftell(stream);
}

/* A standard stream is like a pipe, and anything else is a plain file. */
int fstat(int descriptor, struct stat *result) {
  if (!stream_of(descriptor)) return -1;
  off_t position = lseek(descriptor, 0, SEEK_CUR);
  *result = (struct stat){.st_mode = S_IFIFO | S_IRUSR | S_IWUSR, .st_nlink = 1};
  if (position < 0) return 0;
  result->st_mode = S_IFREG | S_IRUSR | S_IWUSR;
  result->st_size = lseek(descriptor, 0, SEEK_END);
  lseek(descriptor, position, SEEK_SET);
  return 0;
}

int stat(const char *name, struct stat *result) {
  int descriptor = open(name, O_RDONLY);
  if (descriptor < 0) return -1;
  fstat(descriptor, result);
  return close(descriptor);
}

int unlink(const char *name) { return remove(name); }
int isatty(int descriptor) { return 0; }
pid_t getpid(void) { return 1; }
long sysconf(int name) { return name == _SC_CLK_TCK ? 100 : name == _SC_PAGESIZE ? 4096 : name == _SC_NPROCESSORS_ONLN ? 1 : -1; }
unsigned sleep(unsigned seconds) { return 0; }
int usleep(unsigned microseconds) { return 0; }

char *optarg;
int optind = 1;
int opterr = 1;
int optopt;

/* As POSIX has it, the options end at the first word that is not one. */
int getopt(int argc, char *const argv[], const char *letters) {
  static char *rest;
  if (!rest || !*rest) {
    if (optind >= argc || argv[optind][0] != '-' || !argv[optind][1]) return -1;
    rest = argv[optind++] + 1;
    if (strcmp(rest, "-") == 0) return rest = NULL, -1;
  }
  int letter = *rest++;
  const char *known = letter == ':' ? NULL : strchr(letters, letter);
  if (known && known[1] == ':') {
    optarg = *rest ? rest : optind < argc ? argv[optind++] : NULL;
    rest = NULL;
  }
  if (known && (known[1] != ':' || optarg)) return letter;

  optopt = letter;
  const char *fault = known ? "option requires an argument" : "invalid option";
  if (opterr && *letters != ':') fprintf(stderr, "%s: %s -- '%c'\n", argv[0], fault, letter);
  return known && *letters == ':' ? ':' : '?';
}
