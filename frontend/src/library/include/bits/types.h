#ifndef _BITS_TYPES_H
#define _BITS_TYPES_H

/* The types that POSIX's headers share. `sys/types.h` adds those with less guarded names. */

#include <features.h>
#include <stddef.h>

typedef __off_t off_t;
typedef long long off64_t, loff_t;
typedef int ssize_t, pid_t, key_t, clockid_t;
typedef unsigned mode_t, nlink_t, uid_t, gid_t, id_t, useconds_t;
typedef long time_t, clock_t, suseconds_t, blksize_t, blkcnt_t;
typedef unsigned long ino_t, fsblkcnt_t, fsfilcnt_t;
typedef unsigned long long dev_t;

#endif
