/* tgmath.h chooses a function by the types of its arguments. */
#include <stdio.h>
#include <tgmath.h>

#define TYPE(x) _Generic(x, float: "float", double: "double", long double: "long double", long: "long")
#define SHOW(call) printf("%s: %s %.9g\n", #call, TYPE(call), (double)(call))

int main(void) {
  int power;
  SHOW(sqrt(2.0F));
  SHOW(sqrt(2));
  SHOW(sqrt(2.0L));
  SHOW(pow(2.0F, 3.0F));
  SHOW(pow(2.0F, 3));
  SHOW(fma(2.0F, 3.0, 1.0L));
  SHOW(ldexp(1.5F, 4));
  SHOW(frexp(48.0L, &power));
  SHOW(lround(2.5F));
  SHOW(fabs(floor(-1.5F)));
}
