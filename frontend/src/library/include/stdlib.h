#ifndef _STDLIB_H
#define _STDLIB_H

#include <stddef.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647

void exit(int status);
void abort(void);
void *malloc(size_t bytes);
void free(void *pointer);
void *calloc(size_t count, size_t size);
void *realloc(void *pointer, size_t bytes);
int abs(int n);
long labs(long n);
int atoi(const char *s);
long atol(const char *s);
void srand(unsigned seed);
int rand(void);

#endif
