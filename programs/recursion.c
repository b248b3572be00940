/* Deep and branching recursion, with known answers: Ackermann, Takeuchi and the towers of Hanoi. */
#include <stdio.h>

static int moves;

static int ackermann(int m, int n) {
  if (m == 0) return n + 1;
  if (n == 0) return ackermann(m - 1, 1);
  return ackermann(m - 1, ackermann(m, n - 1));
}

static int tak(int x, int y, int z) {
  return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}

static void hanoi(int discs, int from, int to, int spare) {
  if (discs == 0) return;
  hanoi(discs - 1, from, spare, to);
  moves += from != to;
  hanoi(discs - 1, spare, to, from);
}

int main(void) {
  int a = ackermann(3, 5), t = tak(18, 12, 6);
  hanoi(12, 0, 1, 2);
  printf("%d %d %d\n", a, t, moves);
  return a != 253 || t != 7 || moves != 4095;
}
