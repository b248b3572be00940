#include <stdio.h>
#include <stdlib.h>

static unsigned char narrow = 200;
static int total;
static const short steps[4] = {1, -2, 3, 500};
static const char *greeting = "héllo\t\"all\"";
volatile int port;

static int mix(int a, int b, int c, int d) { return a / b + (c ^ d) + port; }
static int forward(int a, int b) { return mix(b, a, total, narrow); }

int main(void) {
  char letters[8] = "abc";
  for (int i = 0; i < 4; i++) {
    total += forward(steps[i], 1000);
    letters[i] += narrow++ & 1;
  }
  if (total == 0) abort();
  printf("%s %s %5d\n", greeting, letters, total);
  if (getchar() < 0) exit(putchar('.'));
}
