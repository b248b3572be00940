/* A pointer stored as one type and read as another. */
#include <stdio.h>

static int numbers[4] = {10, 20, 30, 40};
static int *stored[] = {numbers + 3};

static void find(void **out, int index) { *out = numbers + index; }

int main(void) {
  union { int *words; char *bytes; unsigned bits; } view = {numbers + 1};
  int *found;
  find((void **)&found, 2);
  printf("%d %d %d %d\n", *view.bytes, *found, view.bits - (unsigned)numbers, **(char **)stored);
  return 0;
}
