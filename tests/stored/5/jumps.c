#include <setjmp.h>
#include <stdio.h>

jmp_buf back;
int depth;

static void descend(int n) {
  char row[n + 1];
  row[n] = n;
  depth++;
  if (row[n] == 0) longjmp(back, depth);
  descend(n - 1);
}

int main(void) {
  int levels = depth + 3, fixed[2] = {levels, 5}, kept[levels];
  kept[2] = 7;
  if (setjmp(back) == 0) descend(levels);
  printf("%d %d\n", depth, kept[2] + fixed[depth & 1]);
  return levels;
}
