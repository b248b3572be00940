/* Sorting, searching, division and the random generators. */
#include "cases.h"
#include <stdlib.h>

/* An element's first byte is its key, and the others show whether equal ones keep their order. */
static int by_first_byte(const void *left, const void *right) { return *(const char *)left - *(const char *)right; }

static void sorting(void) {
  static const int sizes[] = {1, 2, 3, 4, 8, 13, 40};
  REPEAT(100) {
    char elements[40 * 60 + 1] = "";
    int size = PICK(sizes), count = below(60);
    append_random(elements, size * count, "bcdefgijk");
    qsort(elements, count, size, by_first_byte);
    record("%d of %d: %s", count, size, elements);
    for (char key = 'a'; key <= 'l'; key++) {
      char *found = bsearch(&key, elements, count, size, by_first_byte);
      record("%c", found ? *found : '-');
    }
  }
  sum_up("qsort and bsearch");
}

static void dividing(void) {
  REPEAT(500) {
    long long a = random_integer(), b = random_integer();
    if ((int)b == 0 || (int)b == -1) continue;
    div_t narrow = div(a, b);
    ldiv_t middle = ldiv(a, b);
    lldiv_t wide = lldiv(a, b);
    record("%d %d %ld %ld %lld %lld", narrow.quot, narrow.rem, middle.quot, middle.rem, wide.quot, wide.rem);
    record("%d %ld %lld", abs((int)a / 2), labs((long)b / 2), llabs(a / 2));
  }
  sum_up("div and abs");
}

static void generating(void) {
  REPEAT(40) {
    /* The first round shows the sequences before any seed. */
    for (int i = 0; i < 10; i++) {
      record("%d", rand());
      record("%ld", random());
      record("%ld", lrand48());
      record("%a", drand48());
    }
    unsigned seed = repeat ? random_integer() : 0;
    if (repeat % 2) srand(seed);
    else srandom(seed);
    srand48(seed);
  }
  sum_up("rand, random and drand48");
}

int main(void) {
  sorting();
  dividing();
  generating();
}
