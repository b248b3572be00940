/* The first coalescing example: `j = i` needs no move. */
static int s, b;

int f(void) {
  int i = 0;
  s = s + i;
  i = i + b;
  int j = i;
  s = s + j + b;
  j = j + 1;
  return j;
}
