#ifndef _ENDIAN_H
#define _ENDIAN_H

/* As in glibc, stdlib.h and sys/types.h bring these in. Programs rely on that: without them,
   `#if BYTE_ORDER == BIG_ENDIAN` would compare 0 with 0, and hold. */
#define __LITTLE_ENDIAN 1234
#define __BIG_ENDIAN 4321
#define __BYTE_ORDER __LITTLE_ENDIAN
#define LITTLE_ENDIAN __LITTLE_ENDIAN
#define BIG_ENDIAN __BIG_ENDIAN
#define BYTE_ORDER __BYTE_ORDER

#endif
