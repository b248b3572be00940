/* Descriptors under every set of flags, getopt, and the reasons that POSIX's calls give. */
#include "cases.h"
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define NAME "posix.tmp"

static void use(int descriptor) {
  for (int step = 0; step < 10; step++) {
    char bytes[12] = "###########";
    int action = below(3), count = below(10), result;
    errno = 0;
    if (action == 0) result = read(descriptor, bytes, count);
    else if (action == 1) result = write(descriptor, "0123456789", count);
    else result = lseek(descriptor, count - 4, below(3));
    int reason = result < 0 ? errno : 0;
    struct stat status;
    fstat(descriptor, &status);
    record("%d: %d <%s> %d, size %ld", action, result, bytes, reason, (long)status.st_size);
  }
}

static void descriptors(void) {
  static const int accesses[] = {O_RDONLY, O_WRONLY, O_RDWR};
  REPEAT(200) {
    if (!below(4)) record("unlink %d", unlink(NAME));
    int flags = PICK(accesses);
    if (below(2)) flags |= below(3) ? O_CREAT : O_CREAT | O_EXCL;
    if (!below(3)) flags |= O_APPEND;
    if (!below(3) && (flags & O_ACCMODE) != O_RDONLY) flags |= O_TRUNC;
    int descriptor = open(NAME, flags, S_IRUSR | S_IWUSR);
    record("open %o: %d", flags, descriptor < 0 ? errno : 0);
    if (descriptor < 0) continue;
    use(descriptor);
    close(descriptor);
  }
  sum_up("descriptors");
}

static void streams_on_descriptors(void) {
  int descriptor = open(NAME, O_RDWR | O_CREAT | O_TRUNC, S_IRUSR | S_IWUSR);
  write(descriptor, "abc", 3);
  lseek(descriptor, 1, SEEK_SET);
  FILE *stream = fdopen(descriptor, "r");
  SHOW(fgetc(stream));
  TRY(fputc('x', stream), EOF);
  TRY(fclose(stream), EOF);
  TRY(close(descriptor), -1);
  TRY(fdopen(descriptor, "r"), NULL);

  descriptor = open(NAME, O_WRONLY);
  TRY(fdopen(descriptor, "r"), NULL);
  stream = fdopen(descriptor, "a");
  fputs("de", stream);
  fflush(stream);
  TRY(isatty(descriptor), 0);
  TRY(close(descriptor), -1);
  TRY(isatty(descriptor), 0);
  TRY(fclose(stream), EOF);

  struct stat status;
  TRY(stat(NAME, &status), -1);
  SHOW(S_ISREG(status.st_mode) && status.st_size == 5);

  /* The lowest free descriptor is the next, and `stdin` follows it. */
  close(STDIN_FILENO);
  SHOW(open(NAME, O_RDONLY));
  SHOW(getchar());
}

static void options(void) {
  static char *const words[] = {"-a", "-b", "-ab", "-abc", "-cx", "-c", "-d", "-dy", "-z", "-azb", "--", "-", "word", "-:"};
  static const char *const letters[] = {"+abc:d::", "+:abc:", "+a:b"};
  opterr = 0;
  REPEAT(300) {
    char *argv[7] = {"name"};
    int argc = 1 + below(6), letter;
    for (int i = 1; i < argc; i++) argv[i] = PICK(words);
    const char *known = PICK(letters);
    optind = below(2);
    if (repeat == 0) optind = 0;
    do {
      letter = getopt(argc, argv, known);
      int is_wrong = letter == '?' || letter == ':';
      record("%s: %d, next %d, <%s> %d", known, letter, optind, optarg ? optarg : "none", is_wrong ? optopt : 0);
    } while (letter != -1);
  }
  sum_up("getopt");
}

static void failures(void) {
  struct stat status;
  struct timespec time;
  struct rusage usage;
  TRY(stat("absent.tmp", &status), -1);
  TRY(fstat(99, &status), -1);
  TRY(unlink("absent.tmp"), -1);
  TRY(read(-1, &status, 1), -1);
  TRY(lseek(5000, 0, SEEK_SET), -1);
  TRY(sysconf(-1), -1);
  TRY(clock_gettime(99, &time), -1);
  TRY(clock_getres(99, &time), -1);
  TRY(getrusage(99, &usage), -1);
  TRY(signal(0, SIG_IGN), SIG_ERR);
  TRY(signal(SIGKILL, SIG_IGN), SIG_ERR);
  SHOW(timespec_get(&time, 99));
  signal(SIGTERM, SIG_IGN);
  SHOW(signal(SIGTERM, SIG_DFL) == SIG_IGN);
}

int main(void) {
  descriptors();
  streams_on_descriptors();
  options();
  failures();
  return unlink(NAME);
}
