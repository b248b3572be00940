/* quadc's errno.h. No service of the peers fails, so their `errno` can be a plain variable. */

#ifndef _PEERS_ERRNO_H
#define _PEERS_ERRNO_H

#include_next <errno.h>

#undef errno
__attribute__((weak)) int errno;

#endif
