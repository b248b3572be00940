/* `putc` writes nothing but `errno`, so `n` stays in a register though `sscanf` was given it. */
#include <stdio.h>
int main(void) {
  int n;
  sscanf("1000", "%d", &n);
  for (int i = 0; i < n; i++) putc('.', stdout);
  putc('\n', stdout);
  return 0;
}
