/* A structure of doubles is copied member by member, so it becomes variables. */
#include <stdio.h>
typedef struct { double x, y; } Point;
volatile int count = 1000;
static Point times(Point a, Point b) { return (Point){ a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x }; }
int main(void) {
  Point z = { 1, 0 }, turn = { 0.6, 0.8 };
  for (int i = 0, n = count; i < n; i++) z = times(z, turn);
  printf("%.3f\n", z.x);
  return 0;
}
