#ifndef _SYS_SELECT_H
#define _SYS_SELECT_H

#include <bits/sigset.h>
#include <bits/timespec.h>
#include <bits/types.h>

struct timeval { time_t tv_sec; suseconds_t tv_usec; };

#define FD_SETSIZE 1024
#define NFDBITS 32
typedef long fd_mask;
typedef struct { fd_mask fds_bits[FD_SETSIZE / NFDBITS]; } fd_set;

#define FD_ZERO(set) ((void)(*(set) = (fd_set){{0}}))
#define FD_SET(n, set) ((void)((set)->fds_bits[(n) / NFDBITS] |= 1UL << (n) % NFDBITS))
#define FD_CLR(n, set) ((void)((set)->fds_bits[(n) / NFDBITS] &= ~(1UL << (n) % NFDBITS)))
#define FD_ISSET(n, set) ((set)->fds_bits[(n) / NFDBITS] >> (n) % NFDBITS & 1)

int select(int, fd_set *, fd_set *, fd_set *, struct timeval *);
int pselect(int, fd_set *, fd_set *, fd_set *, const struct timespec *, const sigset_t *);

#endif
