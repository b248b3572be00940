#include <stdio.h>

struct pair { short low, high; };
static int numbers[4] = {10, 20, 30, 0x50006};
static int *middle = numbers + 2;

static int sum(const void *start, int n) {
  int total = 0;
  for (const int *p = start; n--;) total += *p++;
  return total;
}

int main(void) {
  char own[8] = {1, 0, 0, 0, 2};
  struct pair *pair = (struct pair *)(middle + 1);
  printf("%d %d %d\n", sum(numbers, 3), sum(own, 2), pair->high);
  return (char *)middle - (char *)numbers;
}
