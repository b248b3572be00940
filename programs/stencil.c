/* Heat spreads over a plate, by a nine-point stencil in single precision. Each row slides a window of
   nine values along. The plate is symmetric, and must stay so. */
#include <math.h>
#include <stdio.h>

enum { SIDE = 24, SWEEPS = 20 };

static float plates[2][SIDE][SIDE];

/* Gives the largest change. */
static float sweep(float (*to)[SIDE], float (*from)[SIDE], float edge, float corner) {
  float centre = 1 - 4 * (edge + corner), largest = 0;
  for (int row = 1; row < SIDE - 1; row++) {
    float *above = from[row - 1], *level = from[row], *below = from[row + 1];
    float north_west = above[0], west = level[0], south_west = below[0];
    float north = above[1], here = level[1], south = below[1];
    for (int column = 1; column < SIDE - 1; column++) {
      float north_east = above[column + 1], east = level[column + 1], south_east = below[column + 1];
      float next = centre * here + edge * ((west + east) + (north + south)) +
                   corner * ((north_west + north_east) + (south_west + south_east));
      to[row][column] = next;
      if (fabsf(next - here) > largest) largest = fabsf(next - here);
      north_west = north, west = here, south_west = south;
      north = north_east, here = east, south = south_east;
    }
  }
  return largest;
}

int main(void) {
  for (int column = 0; column < SIDE; column++) plates[0][0][column] = plates[1][0][column] = 100;
  float change = 0;
  for (int i = 0; i < SWEEPS; i++) change = sweep(plates[!(i & 1)], plates[i & 1], 0.15f, 0.04f);

  int unequal = 0;
  for (int row = 0; row < SIDE; row++)
    for (int column = 0; column < SIDE / 2; column++)
      unequal += plates[0][row][column] != plates[0][row][SIDE - 1 - column];
  printf("%.4f three rows in; the last sweep changed at most %.4f\n", plates[0][3][SIDE / 2], change);
  return unequal || change > 2;
}
