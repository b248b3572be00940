/* A pointer is copied by a binary search for its bits, while another object has escaped. */
#include <stdio.h>
#include <string.h>
int x;
char text[8];
int main(void) {
  int *original = &x, *copy;
  unsigned long bits, found = 0;
  sprintf(text, "hi");
  memcpy(&bits, &original, sizeof bits);
  for (unsigned long bit = ~(-1ul >> 1); bit; bit >>= 1)
    if (bits >= found + bit) found += bit;
  memcpy(&copy, &found, sizeof copy);
  x = 1;
  *copy = 2;
  printf("%d\n", x);
  return 0;
}
