/* Reading, writing and cutting at a position. A file has less than 2 GiB, so each function for an
   `off_t` of 64 bits checks that its argument fits in 32. */

#include <bits/library.h>
#include <fcntl.h>
#include <sys/uio.h>
#include <unistd.h>

#define FITS(offset) ((offset) == (off_t)(offset))

/* Gives the position that it has left. */
static off_t move_to(int descriptor, off_t position) {
  off_t before = lseek(descriptor, 0, SEEK_CUR);
  return before < 0 || lseek(descriptor, position, SEEK_SET) < 0 ? -1 : before;
}

ssize_t pread(int descriptor, void *to, size_t n, off_t position) {
  off_t before = move_to(descriptor, position);
  if (before < 0) return -1;
  ssize_t count = read(descriptor, to, n);
  lseek(descriptor, before, SEEK_SET);
  return count;
}

ssize_t pwrite(int descriptor, const void *from, size_t n, off_t position) {
  off_t before = move_to(descriptor, position);
  if (before < 0) return -1;
  ssize_t count = write(descriptor, from, n);
  lseek(descriptor, before, SEEK_SET);
  return count;
}

/* A read is short only at the end, so the later parts then get nothing. */
ssize_t readv(int descriptor, const struct iovec *parts, int count) {
  ssize_t total = 0;
  for (int i = 0; i < count; i++) {
    ssize_t length = read(descriptor, parts[i].iov_base, parts[i].iov_len);
    if (length < 0) return -1;
    total += length;
  }
  return total;
}

ssize_t writev(int descriptor, const struct iovec *parts, int count) {
  ssize_t total = 0;
  for (int i = 0; i < count; i++) {
    if (write(descriptor, parts[i].iov_base, parts[i].iov_len) < 0) return -1;
    total += parts[i].iov_len;
  }
  return total;
}

int truncate(const char *name, off_t size) { return __quadc_resize(name, -1, size); }
int ftruncate(int descriptor, off_t size) { return __quadc_resize(NULL, descriptor, size); }

/* These two give the reason for a failure, and not -1. */
int posix_fallocate64(int descriptor, off64_t start, off64_t length) {
  struct description file;
  if (__quadc_describe(NULL, descriptor, &file) < 0) return EBADF;
  if (start < 0 || length <= 0) return EINVAL;
  return start + length <= file.size || ftruncate64(descriptor, start + length) == 0 ? 0 : errno;
}

int posix_fadvise64(int descriptor, off64_t start, off64_t length, int use) {
  return CHECK_OPEN(descriptor) == 0 ? 0 : EBADF;
}

int posix_fallocate(int descriptor, off_t start, off_t length) {
  return posix_fallocate64(descriptor, start, length);
}

int posix_fadvise(int descriptor, off_t start, off_t length, int use) {
  return posix_fadvise64(descriptor, start, length, use);
}

off64_t lseek64(int descriptor, off64_t offset, int whence) {
  return FITS(offset) ? lseek(descriptor, (off_t)offset, whence) : FAIL(EOVERFLOW);
}

ssize_t pread64(int descriptor, void *to, size_t n, off64_t position) {
  return FITS(position) ? pread(descriptor, to, n, position) : FAIL(EOVERFLOW);
}

ssize_t pwrite64(int descriptor, const void *from, size_t n, off64_t position) {
  return FITS(position) ? pwrite(descriptor, from, n, position) : FAIL(EFBIG);
}

int truncate64(const char *name, off64_t size) { return FITS(size) ? truncate(name, size) : FAIL(EFBIG); }
int ftruncate64(int descriptor, off64_t size) { return FITS(size) ? ftruncate(descriptor, size) : FAIL(EFBIG); }
