/* The machine is little-endian, and the network is big-endian. */

unsigned short __bswap_16(unsigned short x) { return x << 8 | x >> 8; }
unsigned __bswap_32(unsigned x) { return x << 24 | (x & 0xff00) << 8 | (x >> 8 & 0xff00) | x >> 24; }

unsigned long long __bswap_64(unsigned long long x) {
  return (unsigned long long)__bswap_32(x) << 32 | __bswap_32(x >> 32);
}

unsigned short htons(unsigned short x) { return __bswap_16(x); }
unsigned short ntohs(unsigned short x) { return __bswap_16(x); }
unsigned htonl(unsigned x) { return __bswap_32(x); }
unsigned ntohl(unsigned x) { return __bswap_32(x); }
