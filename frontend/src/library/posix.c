/* The little of POSIX that benchmarks use, where it is not a service. */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

int __quadc_opendescriptor(const char *name, int flags);

/* Files have no permissions, so the third argument is not read. */
int open(const char *name, int flags, ...) { return __quadc_opendescriptor(name, flags); }

/* A standard stream is like a pipe, and anything else is a plain file. */
int fstat(int descriptor, struct stat *result) {
  int earlier_error = errno;
  off_t position = lseek(descriptor, 0, SEEK_CUR);
  if (position < 0 && errno != ESPIPE) return -1;
  errno = earlier_error;

  mode_t kind = position < 0 ? S_IFIFO : S_IFREG;
  *result = (struct stat){.st_mode = kind | S_IRUSR | S_IWUSR, .st_nlink = 1};
  if (kind == S_IFREG) {
    result->st_size = lseek(descriptor, 0, SEEK_END);
    lseek(descriptor, position, SEEK_SET);
  }
  return 0;
}

int stat(const char *name, struct stat *result) {
  int descriptor = open(name, O_RDONLY);
  if (descriptor < 0) return -1;
  fstat(descriptor, result);
  return close(descriptor);
}

/* Nothing is a terminal, but the reason depends on whether the descriptor is open. */
int isatty(int descriptor) {
  struct stat status;
  if (fstat(descriptor, &status) == 0) errno = ENOTTY;
  return 0;
}

long sysconf(int name) {
  switch (name) {
    case _SC_CLK_TCK: return 100;
    case _SC_PAGESIZE: return 4096;
    case _SC_NPROCESSORS_ONLN: return 1;
  }
  errno = EINVAL;
  return -1;
}

int unlink(const char *name) { return remove(name); }
pid_t getpid(void) { return 1; }
unsigned sleep(unsigned seconds) { return 0; }
int usleep(unsigned microseconds) { return 0; }
