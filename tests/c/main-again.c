/* Only the first call of `main` gets the command line, and only its return ends the program. */
#include <stdio.h>
#include <stdlib.h>

static void goodbye(void) { puts("goodbye"); }

int main(int count, char **words) {
  static int depth;
  int (*again)(int, char **) = main;
  printf("%d %d\n", count, words == NULL);
  if (depth++ > 0) return count;
  atexit(goodbye);
  int sum = main(5, NULL);
  sum += again(7, words);
  puts("back");
  return sum;
}
