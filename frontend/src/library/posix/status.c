/* What a file is. It has no permissions, owner or times of its own, so setting them changes nothing. */

#include <bits/library.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/time.h>
#include <unistd.h>
#include <utime.h>

static int describe(const char *name, int descriptor, struct stat *status) {
  struct description file;
  if (__quadc_describe(name, descriptor, &file) < 0) return -1;
  *status = (struct stat){
      .st_dev = 1,
      .st_ino = file.number,
      .st_mode = file.kind | (file.kind == S_IFDIR ? S_IRWXU : S_IRUSR | S_IWUSR),
      .st_nlink = 1,
      .st_uid = OWN_USER,
      .st_gid = OWN_GROUP,
      .__wide_size = file.size,
      .st_blksize = 4096,
      .st_blocks = (file.size + 511) / 512,
  };
  return 0;
}

int stat(const char *name, struct stat *status) { return describe(name, -1, status); }
int lstat(const char *name, struct stat *status) { return describe(name, -1, status); }
int fstat(int descriptor, struct stat *status) { return describe(NULL, descriptor, status); }

int access(const char *name, int wanted) {
  struct description file;
  if (__quadc_describe(name, -1, &file) < 0) return -1;
  return wanted & X_OK && file.kind != S_IFDIR ? FAIL(EACCES) : 0;
}

mode_t umask(mode_t mask) {
  static mode_t present_mask = S_IWGRP | S_IWOTH;
  mode_t before = present_mask;
  present_mask = mask & ACCESSPERMS;
  return before;
}

int chmod(const char *name, mode_t mode) { return CHECK_EXISTS(name); }
int fchmod(int descriptor, mode_t mode) { return CHECK_OPEN(descriptor); }
int chown(const char *name, uid_t user, gid_t group) { return CHECK_EXISTS(name); }
int lchown(const char *name, uid_t user, gid_t group) { return CHECK_EXISTS(name); }
int fchown(int descriptor, uid_t user, gid_t group) { return CHECK_OPEN(descriptor); }
int utime(const char *name, const struct utimbuf *times) { return CHECK_EXISTS(name); }
int utimes(const char *name, const struct timeval times[2]) { return CHECK_EXISTS(name); }
int lutimes(const char *name, const struct timeval times[2]) { return CHECK_EXISTS(name); }
int futimes(int descriptor, const struct timeval times[2]) { return CHECK_OPEN(descriptor); }
int futimens(int descriptor, const struct timespec times[2]) { return CHECK_OPEN(descriptor); }

int statvfs(const char *name, struct statvfs *status) { return FAIL(ENOSYS); }
int fstatvfs(int descriptor, struct statvfs *status) { return FAIL(ENOSYS); }
