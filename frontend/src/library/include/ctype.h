#ifndef _CTYPE_H
#define _CTYPE_H

#include <features.h>

int isalnum(int c);
int isalpha(int c);
int isblank(int c);
int iscntrl(int c);
int isdigit(int c);
int isgraph(int c);
int islower(int c);
int isprint(int c);
int ispunct(int c);
int isspace(int c);
int isupper(int c);
int isxdigit(int c);
int tolower(int c);
int toupper(int c);
int isascii(int c);

#ifdef __USE_XOPEN
int toascii(int c);
#define _tolower(c) tolower(c)
#define _toupper(c) toupper(c)
#endif

#endif
