#include <stdlib.h>
#include <string.h>

typedef int comparison(const void *, const void *);

static void reverse(char *start, char *end) {
  while (start < end) {
    char last = *--end;
    *end = *start;
    *start++ = last;
  }
}

/* Exchanges two runs of bytes that meet at `middle`. */
static void rotate(char *start, char *middle, char *end) {
  reverse(start, middle);
  reverse(middle, end);
  reverse(start, end);
}

/* Merges two sorted runs without spare memory, at the price of a factor log n. */
static void merge_in_place(char *start, char *middle, char *end, size_t size, comparison *compare) {
  if (start == middle || middle == end) return;

  /* Take the middle of the left run as a pivot, and search the right run for its place. */
  char *pivot = start + (middle - start) / size / 2 * size;
  char *low = middle, *high = end;
  while (low < high) {
    char *probe = low + (high - low) / size / 2 * size;
    if (compare(pivot, probe) <= 0) high = probe;
    else low = probe + size;
  }

  /* Bring what is less before it. Then each side of it is two sorted runs again. */
  rotate(pivot, middle, low);
  char *placed = pivot + (low - middle);
  merge_in_place(start, pivot, placed, size, compare);
  merge_in_place(placed + size, low, end, size, compare);
}

static void sort_in_place(char *start, size_t count, size_t size, comparison *compare) {
  if (count < 2) return;
  char *middle = start + count / 2 * size;
  sort_in_place(start, count / 2, size, compare);
  sort_in_place(middle, count - count / 2, size, compare);
  merge_in_place(start, middle, start + count * size, size, compare);
}

/* A merge sort. C leaves the order of equal elements open, and like glibc's, this keeps it. */
static void merge_sort(char *start, size_t count, size_t size, comparison *compare, char *spare) {
  if (count < 2) return;
  char *left = start, *middle = start + count / 2 * size, *right = middle, *end = start + count * size;
  merge_sort(left, count / 2, size, compare, spare);
  merge_sort(right, count - count / 2, size, compare, spare);

  char *merged = spare;
  for (; left < middle && right < end; merged += size) {
    char *least;
    if (compare(left, right) <= 0) {
      least = left;
      left += size;
    } else {
      least = right;
      right += size;
    }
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
  if (!spare) {
    sort_in_place(start, count, size, compare);
    return;
  }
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
