/* A hexadecimal constant is rounded once, however many digits it has and wherever its exponent lies. */
#include <stdio.h>

#define SHOW(constant) printf("%s is %a\n", #constant, (double)constant)

int main(void) {
  /* Ties, and a digit far behind that breaks them. */
  SHOW(0x1.000001p0f);
  SHOW(0x1.000003p0f);
  SHOW(0x1.00000100000000000000000000000000000000000000001p0f);
  SHOW(0x1.00000000000008p0);
  SHOW(0x1.00000000000008000000000000000000000000000000001p0);
  SHOW(0x123456789abcdef0123456789abcdef0123456789abcdefp-100);
  SHOW(0X.0000000000000000000000000000000000000000ABP+170F);

  /* The ends of the range. */
  SHOW(0x1p-150f);
  SHOW(0x1.00000000000000001p-150f);
  SHOW(0x1.7ffffffffffffffffp-1074);
  SHOW(0x1.fffffeffffffffffffp127f);
  SHOW(0x1.ffffffp127f);
  SHOW(0x1p99999999999);
  SHOW(0x1p-99999999999);
  SHOW(0x0p99999999999);
}
