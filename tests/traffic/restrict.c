/* Both pointers lead into one array, so only `restrict` lets `*sum` stay in a register: inlined or not. */
volatile int count = 1000;
int cells[1002];
static void add_up(int *restrict sum, const int *in, int n) {
  for (int i = 0; i < n; i++) *sum += in[i];
}
void (*volatile adder)(int *, const int *, int) = add_up;
int main(void) {
  int n = count;
  cells[1] = 7;
  add_up(cells + n, cells, n);
  adder(cells + n + 1, cells, n);
  return cells[n] + cells[n + 1] != 14;
}
