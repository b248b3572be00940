#include <stdlib.h>
#include <string.h>

typedef int comparison(const void *, const void *);

/* A merge sort. C leaves the order of equal elements open, and like glibc's, this keeps it. */
static void merge_sort(char *start, size_t count, size_t size, comparison *compare, char *spare) {
  if (count < 2) return;
  char *left = start, *middle = start + count / 2 * size, *right = middle, *end = start + count * size;
  merge_sort(left, count / 2, size, compare, spare);
  merge_sort(right, count - count / 2, size, compare, spare);

  char *merged = spare;
  for (; left < middle && right < end; merged += size) {
    char *least;
    if (compare(left, right) <= 0) least = left, left += size;
    else least = right, right += size;
    if (size == sizeof(int)) *(int *)merged = *(int *)least;
    else memcpy(merged, least, size);
  }
  /* What remains of the right half is in its place already. */
  memcpy(merged, left, middle - left);
  memcpy(start, spare, right - start);
}

void qsort(void *start, size_t count, size_t size, comparison *compare) {
  int small[256];
  char *spare = count * size <= sizeof small ? (char *)small : malloc(count * size);
  if (!spare) abort();
  merge_sort(start, count, size, compare, spare);
  if (spare != (char *)small) free(spare);
}

void *bsearch(const void *key, const void *start, size_t count, size_t size, comparison *compare) {
  for (size_t low = 0, high = count; low < high;) {
    size_t middle = (low + high) / 2;
    char *element = (char *)start + middle * size;
    int order = compare(key, element);
    if (order == 0) return element;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return NULL;
}
