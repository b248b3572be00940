/* As in GNU C, a static's flexible array member may have an initialiser, and gets room for it. */
#include <stdio.h>
struct list { int n; int v[]; };
struct text { char kind; char s[]; };
struct pairs { short n; struct { int key; const char *name; } at[]; };
struct list primes = { 3, { 2, 3, 5 } }, elided = { 2, 7, 8 }, none = { 0, {} };
int after_primes[2] = { 100, 200 };
const struct list sparse = { .v[4] = 9, .n = 5, .v[1] = 4 };
struct list again = { 1, .v = { 1, 2, 3 }, .v = { 6 } };
struct text greeting = { 'g', "hello" }, braced = { 'b', { "hi" } };
struct pairs table = { 20, { { 1, "one" }, [19] = { 2 } } };
int after_table = 77;
int main(void) {
  static struct list own = { 2, { 40, 2 } };
  const struct list *lists[] = { &primes, &elided, &none, &sparse, &again, &own };
  for (int i = 0; i < 6; i++, puts(""))
    for (int j = 0; j < lists[i]->n; j++) printf("%d ", lists[i]->v[j]);
  printf("%s %s %s %d\n", greeting.s, braced.s, table.at[0].name, table.at[19].name == 0);
  table.at[19].name = "last", primes.v[2] = 11;
  printf("%d %d %d %d\n", after_primes[0], after_table, (int)sizeof primes, (int)sizeof greeting);
  return sparse.v[4];
}
