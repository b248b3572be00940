/* The functions of stdio.h that are not services. A `FILE *` is one more than a descriptor. */

#include <errno.h>
#include <stdio.h>

/* A null name makes a temporary file. */
FILE *__quadc_open(const char *name, const char *mode);

FILE *fopen(const char *name, const char *mode) {
  if (name) return __quadc_open(name, mode);
  errno = EFAULT;
  return NULL;
}

FILE *tmpfile(void) { return __quadc_open(NULL, "w+"); }
int fileno(FILE *stream) { return (int)stream - 1; }

/* No stream has a buffer, so there is only the mode to check. */
int setvbuf(FILE *stream, char *buffer, int mode, size_t size) {
  return mode == _IOFBF || mode == _IOLBF || mode == _IONBF ? 0 : EOF;
}

void setbuf(FILE *stream, char *buffer) {}

void rewind(FILE *stream) {
  fseek(stream, 0, SEEK_SET);
  clearerr(stream);
}

int fgetpos(FILE *stream, fpos_t *position) {
  long offset = ftell(stream);
  if (offset < 0) return -1;
  *position = offset;
  return 0;
}

int fsetpos(FILE *stream, const fpos_t *position) { return fseek(stream, *position, SEEK_SET); }
