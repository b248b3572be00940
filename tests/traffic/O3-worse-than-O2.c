/* Three places that may never be accessed must not displace a live value. */
#include <stdio.h>
int a[1000], c[4];
volatile int count = 1000, zero;
int main(void) {
  int n = count, z = zero;
  for (int r = 0; r < n; r++) {
    for (int i = 0; i <= z; i++)
      if (a[r]) c[0]++, c[1] += i, c[2] ^= r;
    if (z) sscanf("1", "%d", c);
  }
  printf("%d\n", c[0] + c[1] + c[2]);
  a[zero] = 1;
  return 0;
}
