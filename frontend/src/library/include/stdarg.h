#ifndef _STDARG_H
#define _STDARG_H

/* The caller lays the arguments out in its frame, each in a whole number of words. */
typedef char *va_list;

#define __va_size(type) ((sizeof(type) + 3) & ~3u)
#define va_start(list, last) ((void)((list) = __quadc_arguments))
#define va_arg(list, type) (*(type *)(((list) += __va_size(type)) - __va_size(type)))
#define va_copy(to, from) ((void)((to) = (from)))
#define va_end(list) ((void)0)

#endif
