/* Freed blocks of one size serve requests for a larger one. */
#include <stdio.h>
#include <stdlib.h>
int main(void) {
  void *volatile blocks[64];
  for (int mib = 1; mib <= 8; mib *= 2) {
    for (int i = 0; i < 64 / mib; i++)
      if (!(blocks[i] = malloc(mib << 20))) return printf("null at %d MiB\n", mib), 1;
    for (int i = 0; i < 64 / mib; i++) free(blocks[i]);
  }
  puts("done");
  return 0;
}
