#ifndef _STRINGS_H
#define _STRINGS_H

#include <string.h>

void bzero(void *to, size_t n);
void bcopy(const void *from, void *to, size_t n);
int bcmp(const void *left, const void *right, size_t n);
int ffs(int bits);

#endif
