/* The store is not to the frame, though its address is computed from that of a local. */
#include <stdint.h>
#include <stdio.h>
int target = 1;
void poke(int *to) {
  intptr_t offset = (intptr_t)to - (intptr_t)&offset; /* a self-relative pointer */
  *(int *)((intptr_t)&offset + offset) = 5;
}
void (*volatile call)(int *) = poke;
int main(void) {
  call(&target);
  printf("%d\n", target);
  return 0;
}
