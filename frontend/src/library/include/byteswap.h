#ifndef _BYTESWAP_H
#define _BYTESWAP_H

unsigned short __bswap_16(unsigned short);
unsigned __bswap_32(unsigned);
unsigned long long __bswap_64(unsigned long long);

#define bswap_16(x) __bswap_16(x)
#define bswap_32(x) __bswap_32(x)
#define bswap_64(x) __bswap_64(x)

#endif
