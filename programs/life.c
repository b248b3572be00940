/* Conway's Life on a torus, with a sliding window. A glider is back home after 4 * SIDE steps. */
#include <stdio.h>

enum { SIDE = 16 };

static int even[SIDE][SIDE] = {{0, 1}, {0, 0, 1}, {1, 1, 1}}, odd[SIDE][SIDE];

static int advance(int now[][SIDE], int next[][SIDE]) {
  int alive = 0;
  for (int row = 0; row < SIDE; row++) {
    int above = (row + SIDE - 1) % SIDE, below = (row + 1) % SIDE;
    int left = now[above][SIDE - 1] + now[row][SIDE - 1] + now[below][SIDE - 1];
    int centre = now[row][0], middle = now[above][0] + centre + now[below][0];
    for (int column = 0; column < SIDE; column++) {
      int ahead = (column + 1) % SIDE, coming = now[row][ahead];
      int right = now[above][ahead] + coming + now[below][ahead];
      int neighbours = left + middle + right - centre;
      alive += next[row][column] = neighbours == 3 || (neighbours == 2 && centre);
      left = middle;
      middle = right;
      centre = coming;
    }
  }
  return alive;
}

int main(void) {
  for (int step = 0; step < 4 * SIDE; step += 2)
    if (advance(even, odd) != 5 || advance(odd, even) != 5) return 1;
  int cells = even[0][1] + even[1][2] + even[2][0] + even[2][1] + even[2][2];
  printf("%d cells are home\n", cells);
  return cells != 5;
}
