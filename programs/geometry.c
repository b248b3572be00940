/* Many small calls with many arguments: counts lattice points in triangles, and checks the counts
   by Pick's theorem. */
#include <stdio.h>

static int magnitude(int n) { return n < 0 ? -n : n; }
static int least(int a, int b) { return a < b ? a : b; }
static int most(int a, int b) { return a > b ? a : b; }
static int gcd(int a, int b) { return b ? gcd(b, a % b) : a; }
static int cross(int ux, int uy, int vx, int vy) { return ux * vy - uy * vx; }

static int turn(int ax, int ay, int bx, int by, int cx, int cy) {
  return cross(bx - ax, by - ay, cx - ax, cy - ay);
}

static int is_inside(int x, int y, int ax, int ay, int bx, int by, int cx, int cy) {
  return turn(ax, ay, bx, by, x, y) > 0 && turn(bx, by, cx, cy, x, y) > 0 && turn(cx, cy, ax, ay, x, y) > 0;
}

static int count_inside(int ax, int ay, int bx, int by, int cx, int cy) {
  int count = 0, right = most(ax, most(bx, cx)), top = most(ay, most(by, cy));
  for (int x = least(ax, least(bx, cx)); x <= right; x++)
    for (int y = least(ay, least(by, cy)); y <= top; y++) count += is_inside(x, y, ax, ay, bx, by, cx, cy);
  return count;
}

static int on_edge(int ax, int ay, int bx, int by) { return gcd(magnitude(bx - ax), magnitude(by - ay)); }

int main(void) {
  int total = 0;
  for (int i = 1; i <= 30; i++) {
    int ax = -i % 7, ay = -i % 5, bx = 10 + i % 11, by = i % 4, cx = i % 9, cy = 12 + i % 13;
    int inside = count_inside(ax, ay, bx, by, cx, cy);
    int boundary = on_edge(ax, ay, bx, by) + on_edge(bx, by, cx, cy) + on_edge(cx, cy, ax, ay);
    if (turn(ax, ay, bx, by, cx, cy) != 2 * inside + boundary - 2) return 1;
    total += inside;
  }
  printf("%d points\n", total);
  return 0;
}
