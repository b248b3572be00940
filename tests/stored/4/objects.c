#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

struct sample { short count; double mean; };
int failures;

static void add(struct sample *to, const char *text) {
  to->mean += (strtod(text, NULL) - to->mean) / ++to->count;
}

int main(void) {
  struct sample sample = {0};
  char digits[] = "1.5";
  for (int i = 0; i < 3; i++, digits[0]++) add(&sample, digits);
  failures += remove("absent") != 0 && errno == ENOENT;
  printf("%d %g\n", sample.count, sample.mean);
  return failures;
}
