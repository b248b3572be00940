/* Counts the ways to place eight queens, by backtracking on bit masks. There are 92. */
#include <stdio.h>

static int nodes;

static int place(int all, int columns, int rising, int falling) {
  if (columns == all) return 1;
  nodes++;
  int ways = 0;
  for (int open = all & ~(columns | rising | falling); open; open &= open - 1) {
    int square = open & -open;
    ways += place(all, columns | square, (rising | square) << 1, (falling | square) >> 1);
  }
  return ways;
}

int main(void) {
  int ways = place(255, 0, 0, 0);
  printf("%d ways, %d nodes\n", ways, nodes);
  return ways != 92;
}
