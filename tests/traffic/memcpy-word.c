/* A memcpy of 4 bytes is one load, however it is aligned. */
#include <stdio.h>
#include <string.h>
unsigned char bytes[1004];
volatile int count = 1000, place;
int main(void) {
  unsigned sum = 0, word;
  bytes[place] = 1;
  for (int i = 0, n = count; i < n; i++) memcpy(&word, bytes + i, 4), sum += word;
  printf("%u\n", sum);
  return 0;
}
