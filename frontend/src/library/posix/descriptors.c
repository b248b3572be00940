/* Opening, copying and controlling descriptors. `read`, `write`, `lseek` and `close` are services. */

#include <bits/library.h>
#include <fcntl.h>
#include <stdarg.h>
#include <sys/file.h>
#include <unistd.h>

enum { MOST_OPEN = 1024 };

/* Files have no permissions, so the third argument is not read. */
int open(const char *name, int flags, ...) { return __quadc_opendescriptor(name, flags); }
int open64(const char *name, int flags, ...) { return open(name, flags); }
int creat(const char *name, mode_t mode) { return open(name, O_WRONLY | O_CREAT | O_TRUNC); }

int pipe(int ends[2]) { return __quadc_pipe(ends); }
int pipe2(int ends[2], int flags) { return pipe(ends); }

int dup(int descriptor) { return __quadc_duplicate(descriptor, 0); }

int dup2(int descriptor, int number) {
  if (CHECK_OPEN(descriptor) < 0 || number < 0 || number >= MOST_OPEN) return FAIL(EBADF);
  if (number == descriptor) return number;
  int earlier_error = errno;
  close(number);
  errno = earlier_error;
  return __quadc_duplicate(descriptor, number);
}

int fcntl(int descriptor, int command, ...) {
  struct description file;
  if (__quadc_describe(NULL, descriptor, &file) < 0) return -1;
  va_list rest;
  va_start(rest, command);
  switch (command) {
    case F_DUPFD: case F_DUPFD_CLOEXEC: return __quadc_duplicate(descriptor, va_arg(rest, int));
    case F_GETFL: return file.flags;
    /* Nothing blocks, and no other program is run, so only `O_APPEND` would matter. */
    case F_SETFL: return (va_arg(rest, int) ^ file.flags) & O_APPEND ? FAIL(ENOTSUP) : 0;
    case F_GETFD: case F_SETFD: return 0;
    /* No other process holds a lock. */
    case F_GETLK: va_arg(rest, struct flock *)->l_type = F_UNLCK; return 0;
    case F_SETLK: case F_SETLKW: return 0;
  }
  return FAIL(EINVAL);
}

int flock(int descriptor, int operation) { return CHECK_OPEN(descriptor); }
int lockf(int descriptor, int command, off_t length) { return CHECK_OPEN(descriptor); }
int lockf64(int descriptor, int command, off64_t length) { return CHECK_OPEN(descriptor); }

/* Files are in memory, and what is written is there at once. */
int fsync(int descriptor) { return CHECK_OPEN(descriptor); }
int fdatasync(int descriptor) { return CHECK_OPEN(descriptor); }
void sync(void) {}
