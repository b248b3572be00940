#ifndef _STDIO_H
#define _STDIO_H

#include <stddef.h>

#define EOF (-1)

int getchar(void);
int putchar(int c);
int puts(const char *s);
int printf(const char *format, ...);
int scanf(const char *format, ...);

#endif
