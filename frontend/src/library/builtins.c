/* Bodies for the functions that are instructions, so that a pointer has something to point to. None
   of them calls itself: a call by name is still the instruction. */

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define UNARY(name) \
  double name(double x) { return name(x); } \
  float name##f(float x) { return name##f(x); }
#define BINARY(name) \
  double name(double x, double y) { return name(x, y); } \
  float name##f(float x, float y) { return name##f(x, y); }

UNARY(acos) UNARY(acosh) UNARY(asin) UNARY(asinh) UNARY(atan) UNARY(atanh) UNARY(cbrt) UNARY(ceil)
UNARY(cos) UNARY(cosh) UNARY(erf) UNARY(erfc) UNARY(exp) UNARY(exp2) UNARY(expm1) UNARY(fabs)
UNARY(floor) UNARY(lgamma) UNARY(log) UNARY(log10) UNARY(log1p) UNARY(log2) UNARY(rint) UNARY(round)
UNARY(sin) UNARY(sinh) UNARY(sqrt) UNARY(tan) UNARY(tanh) UNARY(tgamma) UNARY(trunc) BINARY(atan2)
BINARY(copysign) BINARY(fmax) BINARY(fmin) BINARY(fmod) BINARY(hypot) BINARY(pow) BINARY(remainder)

double ldexp(double x, int power) { return ldexp(x, power); }
float ldexpf(float x, int power) { return ldexpf(x, power); }

#define REST __quadc_arguments

int printf(const char *format, ...) { return vprintf(format, REST); }
int fprintf(FILE *to, const char *format, ...) { return vfprintf(to, format, REST); }
int sprintf(char *to, const char *format, ...) { return vsprintf(to, format, REST); }
int snprintf(char *to, size_t n, const char *format, ...) { return vsnprintf(to, n, format, REST); }
int scanf(const char *format, ...) { return vscanf(format, REST); }
int fscanf(FILE *from, const char *format, ...) { return vfscanf(from, format, REST); }
int sscanf(const char *from, const char *format, ...) { return vsscanf(from, format, REST); }
int vprintf(const char *format, va_list list) { return vprintf(format, list); }
int vfprintf(FILE *to, const char *format, va_list list) { return vfprintf(to, format, list); }
int vsprintf(char *to, const char *format, va_list list) { return vsprintf(to, format, list); }
int vsnprintf(char *to, size_t n, const char *format, va_list list) { return vsnprintf(to, n, format, list); }
int vscanf(const char *format, va_list list) { return vscanf(format, list); }
int vfscanf(FILE *from, const char *format, va_list list) { return vfscanf(from, format, list); }
int vsscanf(const char *from, const char *format, va_list list) { return vsscanf(from, format, list); }

int getchar(void) { return getchar(); }
int getc(FILE *from) { return getc(from); }
int fgetc(FILE *from) { return fgetc(from); }
int ungetc(int c, FILE *to) { return ungetc(c, to); }
char *fgets(char *to, int n, FILE *from) { return fgets(to, n, from); }
size_t fread(void *to, size_t size, size_t n, FILE *from) { return fread(to, size, n, from); }
int putchar(int c) { return putchar(c); }
int putc(int c, FILE *to) { return putc(c, to); }
int fputc(int c, FILE *to) { return fputc(c, to); }
int puts(const char *text) { return puts(text); }
int fputs(const char *text, FILE *to) { return fputs(text, to); }
size_t fwrite(const void *from, size_t size, size_t n, FILE *to) { return fwrite(from, size, n, to); }
int fseek(FILE *stream, long offset, int whence) { return fseek(stream, offset, whence); }
long ftell(FILE *stream) { return ftell(stream); }
int feof(FILE *stream) { return feof(stream); }
int ferror(FILE *stream) { return ferror(stream); }
int fflush(FILE *stream) { return fflush(stream); }
int fclose(FILE *stream) { return fclose(stream); }
int remove(const char *name) { return remove(name); }
int rename(const char *old, const char *new) { return rename(old, new); }
void clearerr(FILE *stream) { clearerr(stream); }
FILE *freopen(const char *name, const char *mode, FILE *stream) { return freopen(name, mode, stream); }
FILE *fdopen(int descriptor, const char *mode) { return fdopen(descriptor, mode); }

ssize_t read(int descriptor, void *to, size_t n) { return read(descriptor, to, n); }
ssize_t write(int descriptor, const void *from, size_t n) { return write(descriptor, from, n); }
off_t lseek(int descriptor, off_t offset, int whence) { return lseek(descriptor, offset, whence); }
int close(int descriptor) { return close(descriptor); }

void exit(int status) { exit(status); }
void _Exit(int status) { _Exit(status); }
void _exit(int status) { _exit(status); }
void abort(void) { abort(); }
