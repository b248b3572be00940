/* The little of POSIX that benchmarks use. A descriptor is a stream by another name. */

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int open(const char *name, int flags, ...) {
  FILE *stream = fopen(name, flags & (O_WRONLY | O_RDWR) ? "r+" : "r");
  if (stream ? flags & (O_TRUNC | O_APPEND) : flags & O_CREAT) {
    if (stream) fclose(stream);
    stream = fopen(name, flags & O_APPEND && !(flags & O_TRUNC) ? "a+" : "w+");
  }
  return stream ? fileno(stream) : -1;
}

ssize_t read(int descriptor, void *to, size_t n) { return descriptor < 0 ? -1 : fread(to, 1, n, fdopen(descriptor, "r")); }
ssize_t write(int descriptor, const void *from, size_t n) { return descriptor < 0 ? -1 : fwrite(from, 1, n, (FILE *)(descriptor + 1)); }
int close(int descriptor) { return descriptor < 0 ? -1 : fclose((FILE *)(descriptor + 1)); }

off_t lseek(int descriptor, off_t offset, int whence) {
  FILE *stream = (FILE *)(descriptor + 1);
  return descriptor < 0 || fseek(stream, offset, whence) ? -1 : ftell(stream);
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
