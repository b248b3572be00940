/* C89's old forms, C23's new ones, and what gcc lets pass. */
%:include <stdio.h>

static ready = 1;
counter;
typedef int number;
struct point { int x, y;; } const origin = {};
const int base = 20, next = base + 1;
const double ratio = base / 8.0;
int cells[2] = {1, 2, 3}, empty[0];
char cut[2] = "long";
_Bool is_somewhere = cells;
int total(int n, int row[*]);

/* None of these can be reached. */
typedef long double extended;
struct holder { extended value; };
static extended unused_value = 1.0L;
static void unused_array(int n) { int a[n]; a[0] = ({ 1; }); __asm__ volatile("" ::: "memory"); }
static int unused_caller(void) { return unused_array(3), sizeof(struct holder); }

mixed(c, f, p, n)
char c;
float f;
register number *p;
{
  register i = n;
  return c + f * 2 + p[i];
}

long twice(n) { return n + n; }
int total(int n, int row[n]) { return n ? row[0] + total(n - 1, row + 1) : 0; }
int __attribute__((externally_visible, noinline)) hook(void) { return 4; }

main(argc, argv)
char **argv;
{
  const int n = 2, m = n * 2;
  int sized[m], a<:4:> = <%5, 6%>, zero[2] = {};
  unsigned *other = cells;
  void *bytes = cells;
  int address = &cells[1];

  printf("%d %d %d %ld %d\n", ready, counter, mixed(300, 1.25, cells, 1), twice(4), later(1));
  printf("%d %g %d %zu %.2s %d\n", next, ratio, origin.y + zero[1], sizeof sized, cut, is_somewhere);
  printf("%d %d %d %d\n", total(m, a), other == cells, *(int *)(bytes + 4), address == cells + 1);
  printf("%d %d %d\n", argc, argv[argc] == 0, hook());
  for (int i = 0; i < 2; i++) {
    switch (i) {
      case 1:
        number z = 4;
        announce(z);
      default:
    }
    if (i) goto end;
    puts("first");
  end:
  }
  return sqrt(16);
}

later(n) { return n + 1; }
void announce(int n) { printf("%d\n", n); return; }
