/* qsort cannot fail, so it sorts even when the heap has no room for a copy. */
#include "cases.h"
#include <stdlib.h>

static struct element {
  short key, serial, padding;
} elements[2000];

static int by_key(const void *left, const void *right) {
  return ((const struct element *)left)->key - ((const struct element *)right)->key;
}

int main(void) {
  /* Take up to 256 MiB. */
  for (size_t size = 128 << 20; size >= 1024; size /= 2) {
    void *volatile block = malloc(size);
  }
  for (int i = 0; i < COUNT(elements); i++) elements[i] = (struct element){below(300), i};
  qsort(elements, COUNT(elements), sizeof *elements, by_key);
  for (int i = 0; i < COUNT(elements); i++) record("%d %d", elements[i].key, elements[i].serial);
  sum_up("in order");
}
