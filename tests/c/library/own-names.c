/* A program that asks for an old standard may use the names that came later as it likes. */
#define _POSIX_C_SOURCE 200112L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef double uint;
static int index = 2, y1 = 3, timezone = 4, select = 5;

static int getline(char line[], int room) { return snprintf(line, room, "own"); }
static int strdup(int n) { return 2 * n; }
static uint random(int n) { return n / 2.0; }
static int memmem(void) { return 6; }

/* The library's `setenv` calls functions of these names, and must get its own. */
int stpcpy(void) { return 7; }
double putenv = 8;

int main(void) {
  char line[9];
  printf("%d %d %d %d\n", index, y1, timezone, select);
  printf("%d %d %g %d %d %g\n", getline(line, sizeof line), strdup(4), random(5), memmem(), stpcpy(), putenv);
  setenv("NAME", "value", 1);
  puts(getenv("NAME"));
}
