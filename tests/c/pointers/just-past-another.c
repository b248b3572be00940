/* An integer that equals the address of `b` reaches `b`, though it was computed from that of `a`. */
#include <stdint.h>
#include <stdio.h>
int a = 1, b = 2;
int main(void) {
  uintptr_t next = (uintptr_t)&a + sizeof a;
  int is_stale = 0;
  if (next == (uintptr_t)&b) {
    *(int *)next = 7;
    is_stale = b != 7;
  }
  puts(is_stale ? "stale" : "fine");
  return 0;
}
