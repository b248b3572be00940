/* The functions of stdio.h that are not services. A `FILE *` is one more than a descriptor. */

#include <errno.h>
#include <stdio.h>

FILE *__quadc_open(const char *name, const char *mode);

FILE *fopen(const char *name, const char *mode) {
  FILE *stream = name ? __quadc_open(name, mode) : NULL;
  if (!stream) errno = ENOENT;
  return stream;
}

/* A new stream gets the lowest free number, so those below must be taken for the moment. */
FILE *freopen(const char *name, const char *mode, FILE *stream) {
  FILE *lower = tmpfile();
  if (lower && lower < stream) {
    stream = freopen(name, mode, stream);
  } else {
    fclose(stream);
    stream = fopen(name, mode);
  }
  if (lower) fclose(lower);
  return stream;
}

FILE *tmpfile(void) { return __quadc_open(NULL, "w+"); }
FILE *fdopen(int descriptor, const char *mode) { return descriptor ? (FILE *)(descriptor + 1) : stdin; }
int fileno(FILE *stream) { return (int)stream - 1; }

/* Buffering changes nothing that a program can see. */
int setvbuf(FILE *stream, char *buffer, int mode, size_t size) { return 0; }
void setbuf(FILE *stream, char *buffer) {}

void rewind(FILE *stream) {
  fseek(stream, 0, SEEK_SET);
  clearerr(stream);
}

int fgetpos(FILE *stream, fpos_t *position) { return (*position = ftell(stream)) < 0; }
int fsetpos(FILE *stream, const fpos_t *position) { return fseek(stream, *position, SEEK_SET); }
