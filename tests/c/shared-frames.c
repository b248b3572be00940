/* Objects that never exist together may share their memory. Those that do exist together may not. */
#include <stdarg.h>
#include <stdio.h>
struct pair { int a, b; };
volatile int three = 3;
static int sum(int n, ...) {
  va_list list;
  int total = 0;
  va_start(list, n);
  while (n--) total += va_arg(list, int);
  va_end(list);
  return total;
}
static struct pair swapped(struct pair p) { return (struct pair){ p.b, p.a }; }
static void fill(int *to, int value) { for (int i = 0; i < three; i++) to[i] = value; }

/* `late` exists from the start of its block, so while `early` does. */
static int back_to_the_start(void) {
  int rounds = 0, *kept = 0;
  {
  again: {
      int early[3];
      fill(early, 5);
      if (rounds) return kept[1] * 10 + early[1];
    }
    int late[3];
    fill(kept = late, 7);
    rounds++;
    goto again;
  }
}

/* The last store to `first` must not be moved to where `second` has taken its place. */
static int stores_stay_in_their_blocks(void) {
  int total = 0, at = three - 3;
  for (int i = 0;; i++) {
    { int first[3]; first[at] = i; first[at + 1] = 1; total += first[i & 1]; }
    { int second[3]; second[i & 1] = 40, second[1 - (i & 1)] = 50;
      if (i == three) { fill(second + 2 - three + 1, second[0] + second[1]); return total + second[2]; } }
  }
}

int main(void) {
  struct pair p = { 1, 2 }, *literal = &(struct pair){ 8, 9 };
  printf("%d\n", sum(2, sum(3, 1, 2, 3), sum(2, 10, 20)));
  p = swapped(swapped(swapped(p)));
  printf("%d %d\n", swapped(p).a * 10 + swapped(*literal).a, literal->b);
  do { int inner[3]; fill(inner, p.a); p.a = inner[2] + 1; } while (swapped(p).b < 5);
  printf("%d %d %d\n", p.a, back_to_the_start(), stores_stay_in_their_blocks());
  return 0;
}
