/* What BSD and GNU add to stdlib.h and malloc.h. */

#define _GNU_SOURCE
#include <bits/library.h>
#include <malloc.h>

void *reallocarray(void *block, size_t count, size_t size) {
  if (size && count > -1u / size) return FAIL_WITH_NULL(ENOMEM);
  return realloc(block, count * size);
}

void *valloc(size_t bytes) { return memalign(4096, bytes); }

/* The heap has no settings, and nobody to give memory back to. For both, 0 says so. */
int mallopt(int setting, int value) { return 0; }
int malloc_trim(size_t kept) { return 0; }

char *gcvt(double value, int digits, char *to) {
  sprintf(to, "%.*g", digits < 17 ? digits : 17, value);
  return to;
}

static struct ordering {
  int (*compare)(const void *, const void *, void *);
  void *context;
} present_ordering;

static int compare_in_context(const void *left, const void *right) {
  return present_ordering.compare(left, right, present_ordering.context);
}

void qsort_r(void *start, size_t count, size_t size, int (*compare)(const void *, const void *, void *),
             void *context) {
  /* A comparison may itself sort. */
  struct ordering outer = present_ordering;
  present_ordering = (struct ordering){compare, context};
  qsort(start, count, size, compare_in_context);
  present_ordering = outer;
}
