/* remove, rename, malloc and fopen give their reasons in errno. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
volatile size_t huge = -100;
#define TRY(failed) do { errno = 0; if (failed) puts(strerror(errno)); } while (0)
int main(void) {
  TRY(remove("absent.tmp"));
  TRY(rename("absent.tmp", "other.tmp"));
  TRY(!malloc(huge));
  fclose(fopen("present.tmp", "w"));
  TRY(!fopen("present.tmp", "wx"));
  return remove("present.tmp");
}
