/* Addresses as constants and as numbers, and accesses that are not aligned. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int numbers[4] = {0x04030201, 0x08070605, 0x0c0b8a09, 0x100f0e0d};
static const int fixed[2] = {0x44332211, 0x08776655};

static uintptr_t after = 2 + (uintptr_t)numbers + 1, before = (uintptr_t)&numbers[1] - 1;
static int elements = &numbers[3] - numbers, bytes = (char *)&numbers[2] - (char *)numbers;
static int in_order = numbers + 1 > numbers, is_null = !numbers;

static int load(const void *at) { return *(const int *)at; }

/* `numbers[n]` and the word `n` bytes in have the same index, but are different places. */
static int two_units(int n) {
  numbers[n] = 5;
  return *(int *)((char *)numbers + n);
}

int main(void) {
  printf("%d %d\n", (int)(after - (uintptr_t)numbers), (int)(before - (uintptr_t)numbers));
  printf("%d %d %d %d\n", elements, bytes, in_order, is_null);
  for (int offset = 0; offset < 4; offset++) {
    char *at = (char *)numbers + 5 + offset;
    printf("%x %d %d\n", load(at), *(short *)at, ((unsigned short *)at)[1]);
  }
  printf("%x %x\n", *(int *)((char *)fixed + 1), *(short *)((char *)fixed + 3));
  int own[2] = {0, 0};
  *(int *)((char *)own + 3) = 0x11223344;
  *(short *)((char *)own + 1) = -2;
  printf("%x %x %x\n", own[0], own[1], two_units(bytes / 8));
  struct triple { int a, b, c; } triples[4], *last = triples + 3;
  printf("%d %d\n", (int)(triples - last), (int)(last - elements + 1 - triples));
  printf("%d %d %d\n", atoi("-2147483648"), atoi("-2147483649"), atoi(" +2147483648x"));
  char *copy = strdup("kept");
  printf("%d %s\n", (int)((uintptr_t)copy % 16), copy);
  return 0;
}
