/* quadc's stdlib.h, with the ways to stop as instructions. */

#ifndef _PEERS_STDLIB_H
#define _PEERS_STDLIB_H

#include <services.h>

__INLINE void exit(int status) {
  __tell(__EXIT, status, 0);
  __builtin_unreachable();
}

__INLINE void abort(void) {
  __tell(__ABORT, 0, 0);
  __builtin_unreachable();
}

#include_next <stdlib.h>

/* `exit` would skip the handlers and their traffic, so a program that has any must not link. */
#define atexit(handler) __peers_have_no_atexit(handler)

#endif
