#ifndef _STDARG_H
#define _STDARG_H

/* Refused where it is used, so that the header itself can be included. */
#define va_list __builtin_va_list

#endif
