#ifndef _ENDIAN_H
#define _ENDIAN_H

#include <features.h>

/* As in glibc, stdlib.h and sys/types.h bring these in. Programs rely on that: without them,
   `#if BYTE_ORDER == BIG_ENDIAN` would compare 0 with 0, and hold. */
#define __LITTLE_ENDIAN 1234
#define __BIG_ENDIAN 4321
#define __BYTE_ORDER __LITTLE_ENDIAN
#define LITTLE_ENDIAN __LITTLE_ENDIAN
#define BIG_ENDIAN __BIG_ENDIAN
#define BYTE_ORDER __BYTE_ORDER
#define __PDP_ENDIAN 3412
#define __FLOAT_WORD_ORDER __BYTE_ORDER
#define PDP_ENDIAN __PDP_ENDIAN

unsigned short __bswap_16(unsigned short);
unsigned __bswap_32(unsigned);
unsigned long long __bswap_64(unsigned long long);

#ifdef __USE_MISC
#define htobe16(x) __bswap_16(x)
#define htobe32(x) __bswap_32(x)
#define htobe64(x) __bswap_64(x)
#define be16toh(x) __bswap_16(x)
#define be32toh(x) __bswap_32(x)
#define be64toh(x) __bswap_64(x)
#define htole16(x) ((unsigned short)(x))
#define htole32(x) ((unsigned)(x))
#define htole64(x) ((unsigned long long)(x))
#define le16toh(x) ((unsigned short)(x))
#define le32toh(x) ((unsigned)(x))
#define le64toh(x) ((unsigned long long)(x))
#endif

#endif
