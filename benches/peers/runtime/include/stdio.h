/* Output to the standard streams and to strings. The peers have no input and no files. */

#ifndef _STDIO_H
#define _STDIO_H

#include <services.h>
#include <stddef.h>

typedef struct __stream FILE;

#define stdout ((FILE *)2)
#define stderr ((FILE *)3)
#define EOF (-1)

#define printf(...) __ask(__FPRINTF, 2, __VA_ARGS__)
#define fprintf(stream, ...) __ask(__FPRINTF, (unsigned)(stream), __VA_ARGS__)
#define sprintf(buffer, ...) __ask(__SNPRINTF, buffer, -1, __VA_ARGS__)
#define snprintf(buffer, size, ...) __ask(__SNPRINTF, buffer, size, __VA_ARGS__)
#define fwrite(start, size, count, stream) __ask(__FWRITE, start, size, count, stream)
#define puts(text) printf("%s\n", text)
#define fputs(text, stream) fprintf(stream, "%s", text)

__INLINE int putchar(int c) {
  __tell(__PUT_CHAR, c, 0);
  return (unsigned char)c;
}

__INLINE int fputc(int c, FILE *stream) {
  if (__builtin_constant_p(stream == stdout) && stream == stdout) return putchar(c);
  fprintf(stream, "%c", c);
  return (unsigned char)c;
}

__INLINE int putc(int c, FILE *stream) { return fputc(c, stream); }
__INLINE int fflush(FILE *stream) { return 0; }

#endif
