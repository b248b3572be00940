#ifndef _STRINGS_H
#define _STRINGS_H

#include <features.h>
#include <stddef.h>

int strcasecmp(const char *left, const char *right);
int strncasecmp(const char *left, const char *right, size_t n);
int ffs(int bits);

/* POSIX dropped these in 2008. */
#if defined __USE_MISC || !defined __USE_XOPEN2K8
void bzero(void *to, size_t n);
void bcopy(const void *from, void *to, size_t n);
int bcmp(const void *left, const void *right, size_t n);
char *index(const char *s, int c);
char *rindex(const char *s, int c);
#endif

#ifdef __USE_MISC
int ffsl(long bits);
int ffsll(long long bits);
#endif

#endif
