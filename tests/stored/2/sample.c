#include <stdio.h>

struct pair { short low; unsigned short high; int whole; };
static _Alignas(256) int numbers[4] = {10, -20, 30, 0x50006};
static volatile int *middle = numbers + 2;

static int pick(struct pair *pairs, short *halves, int *words, int i) {
  halves[i] = -3;
  words[i + 1] += pairs[i].low + pairs[i].high;
  return *middle + halves[i] + pairs[i].whole;
}

int main(void) {
  _Alignas(16) int own[4] = {1, 2, 3, 4};
  int picked = pick((struct pair *)numbers, (short *)own, own, 1);
  printf("%d %d %d\n", picked, own[2], *(int *)((char *)numbers + 1));
  return (unsigned)numbers % 256 + (unsigned)own % 16;
}
