#include <stdlib.h>
struct table { int cells[4], sum; };
static void add(int *restrict to, const int *restrict from) { *to += *from; }
int main(void) {
  struct table *table = calloc(1, sizeof *table);
  if (__builtin_expect(!table, 0)) return 1;
  for (int i = 0; i < 4; i++) table->cells[i] = 3 * i + 1;
  for (int i = 0; i < 4; i++) add(&table->sum, &table->cells[i]);
  int sum = ((struct table *)((unsigned)table + 0))->sum;
  free(table);
  return sum;
}
