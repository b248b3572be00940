/* The second coalescing example: `j = i` needs no move. */
static int s, a = 10, b = 3;

void f(void) {
  int i = 0;
  while (i < a) {
    s = s + i;
    i = i + b;
  }
  int j = i;
  while (j < b) {
    s = s + j + b;
    j = j + 1;
  }
}
