/* A program that asks for an `off_t` of 64 bits. */
#define _FILE_OFFSET_BITS 64
#include "cases.h"
#include <sys/stat.h>
#include <unistd.h>

int main(void) {
  FILE *stream = tmpfile();
  int file = fileno(stream);
  off_t (*seek)(int, off_t, int) = lseek;
  struct stat status;
  SHOW(sizeof(off_t));
  SHOW(pwrite(file, "abc", 3, 70000));
  SHOW(seek(file, -1, SEEK_END));
  SHOW(ftruncate(file, 70002) | fstat(file, &status));
  printf("%lld %s\n", status.st_size, "bytes");
  SHOW(fseeko(stream, -2, SEEK_END));
  SHOW(getc(stream));
  SHOW(ftello(stream));
  TRY(lseek(file, -5, SEEK_SET), -1);
}
