/* Carves a maze depth first and searches it breadth first. A perfect maze is a tree. */
#include <stdio.h>

enum { SIDE = 61 };

static const int row_step[4] = {-1, 0, 1, 0}, column_step[4] = {0, 1, 0, -1};
static int is_open[SIDE][SIDE], steps[SIDE][SIDE], queue[SIDE * SIDE];
static int seed = 3;

static void carve(int row, int column) {
  is_open[row][column] = 1;
  seed = (seed * 317 + 41) % 65521;
  for (int turn = 0, first = seed >> 4; turn < 4; turn++) {
    int down = row_step[(first + turn) & 3], right = column_step[(first + turn) & 3];
    int r = row + 2 * down, c = column + 2 * right;
    if (r > 0 && r < SIDE && c > 0 && c < SIDE && !is_open[r][c]) {
      is_open[row + down][column + right] = 1;
      carve(r, c);
    }
  }
}

/* Gives the number of cells reached, or -1 if there is a cycle. */
static int flood(int start_row, int start_column) {
  int head = 0, tail = 0, passages = 0, furthest = 0;
  queue[tail++] = start_row * SIDE + start_column;
  steps[start_row][start_column] = 1;
  while (head < tail) {
    int row = queue[head] / SIDE, column = queue[head] % SIDE, here = steps[row][column];
    head++;
    if (here > furthest) furthest = here;
    for (int way = 0; way < 4; way++) {
      int r = row + row_step[way], c = column + column_step[way];
      if (!is_open[r][c]) continue;
      passages++;
      if (steps[r][c]) continue;
      steps[r][c] = here + 1;
      queue[tail++] = r * SIDE + c;
    }
  }
  printf("furthest %d\n", furthest);
  return passages == 2 * (tail - 1) ? tail : -1;
}

int main(void) {
  carve(1, 1);
  return flood(1, 1) != 2 * (SIDE / 2) * (SIDE / 2) - 1;
}
