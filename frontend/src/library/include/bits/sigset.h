#ifndef _BITS_SIGSET_H
#define _BITS_SIGSET_H

/* A bit for each signal, from the lowest. */
typedef struct { unsigned long long __members; } sigset_t;

#endif
