/* Arrays of variable length, and alloca. */
#include <alloca.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

static double trace(int n, double m[n][n]);
static int corner(int, int, int[*][*]);

static double trace(int n, double m[n][n]) {
  double sum = 0;
  for (int i = 0; i < n; i++) sum += m[i][i];
  return sum + sizeof *m;
}

static int corner(int rows, int columns, int m[rows][columns]) {
  int (*last)[columns] = m + rows - 1;
  columns = 100;
  return (*last)[1] + (int)(last - m) * 1000 + (int)sizeof(*last) * 10000;
}

static int stepped(int n, int unused[n++]) { return n; }

static void types(int n) {
  typedef short row[n++];
  row grid[3], *p = grid;
  char cube[n][2][n + 1];
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < n - 1; j++) grid[i][j] = 10 * i + j;
  p++, p += 1, p -= 2, ++p;
  cube[n - 1][1][n] = 9;
  __typeof__(grid[0]) copy;
  memcpy(copy, *p, sizeof copy);
  printf("%d %d %d %d\n", n, (int)sizeof(row), (int)sizeof grid, (int)sizeof cube);
  printf("%d %d %d\n", copy[2], ((char *)cube)[sizeof cube - 1], ((short (*)[n - 1])grid)[2][1]);
  int size = sizeof(int[n++]), i = 0;
  size += sizeof grid[i++];
  printf("%d %d %d\n", size, n, i);
}

/* Together they are far larger than the stack, so each must be given back. */
static int reused(int n) {
  int sum = 0, round = 0;
  for (int i = 0; i < 300; i++) {
    char block[n];
    block[n - 1] = i & 7;
    if (i & 1) continue;
    sum += block[n - 1];
  }
again:;
  int block[n / 4];
  block[0] = round;
  if (++round < 300) goto again;
  return sum + block[0];
}

struct link { struct link *next; int value; };

static int chain(int n) {
  struct link *head = 0;
  int fixed[4] = {1, 2, 3, 4}, sum = 0;
  short halves[4] = {5, 6, 7, 8};
  for (int i = 0; i < n; i++) {
    struct link *node = alloca(sizeof *node);
    int scratch[i + 1];
    memset(scratch, -1, sizeof scratch);
    *node = (struct link){head, fixed[i & 3] + halves[i & 3] + scratch[i]};
    head = node;
  }
  for (; head; head = head->next) sum = sum * 3 + head->value;
  return sum;
}

static int recursive(int n) {
  int own[n + 1];
  for (int i = 0; i <= n; i++) own[i] = i * n;
  return n ? recursive(n - 1) + own[n] : 0;
}

static int freed_before_the_call(int depth, int n) {
  int first;
  {
    char block[n];
    block[0] = 1, first = block[0];
  }
  return depth ? first + freed_before_the_call(depth - 1, n) : 0;
}

static int unevaluated(n, unused) int n; int unused[n]; {
  static const int size = sizeof(int (*)[n]), one = 1;
  return size + one + _Alignof(int[n++]) + sizeof(int (*)[n++]) + 100 * n;
}

static int with_a_jump(int n) {
  jmp_buf back;
  int fixed[2] = {n, 7}, outer[n];
  outer[n - 1] = 40;
  for (;;) {
    int ended[n];
    memset(ended, 1, sizeof ended);
    if (ended[0]) break;
  }
  if (setjmp(back)) return outer[n - 1] + fixed[0] + fixed[1];
  int later[4 * n];
  memset(later, -1, sizeof later);
  longjmp(back, later[n]);
}

int main(void) {
  double m[3][3] = {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}};
  int k[2][3] = {{1, 2, 3}, {4, 5, 6}};
  printf("%g %d %d\n", trace(3, m), corner(2, 3, k), stepped(1, k[0]));
  types(4);
  printf("%d %d %d %d\n", reused(100000), chain(6), recursive(9), with_a_jump(5));
  printf("%d %d\n", freed_before_the_call(300, 100000), unevaluated(2, k[0]));
  return 0;
}
