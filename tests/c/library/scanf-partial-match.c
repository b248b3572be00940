/* %p reads the null pointer that printf wrote, and %lf refuses a number that is cut short. */
#include <stdio.h>
int main(void) {
  char text[20];
  void *p;
  double d;
  sprintf(text, "%p", (void *)0);
  printf("%d %d %d\n", sscanf(text, "%p", &p), sscanf("infin", "%lf", &d), sscanf("0x", "%lf", &d));
  return 0;
}
