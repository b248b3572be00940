/* Each input is so long that, if a call's work grew with what it does not need, the test would pass
   the limit on steps or never end. */
#include "cases.h"
#include <stdlib.h>

static char text[16 << 20];

/* Each call reads two bytes of a string of 16 MiB. */
static void numbers_at_the_front(void) {
  memset(text, ' ', sizeof text - 1);
  for (int i = 0; i < 100000; i++) text[2 * i + 1] = '0' + i % 10;
  char *next = text;
  double sum = 0;
  for (int i = 0; i < 50000; i++) sum += i % 2 ? strtod(next, &next) : strtof(next, &next);
  SHOW(sum);
}

static void near_matches(void) {
  static char wanted[200000];
  memset(wanted, 'a', sizeof wanted - 2);
  wanted[sizeof wanted - 2] = 'b';
  strcpy((char *)memset(text, 'a', 600000) + 600000, "b");
  SHOW(strstr(text, wanted) - text);

  int found = 0;
  for (int i = 0; i < 50000; i++) found += strstr(text + 600000 - i % 3, wanted) != NULL;
  SHOW(found);
}

int main(void) {
  numbers_at_the_front();
  near_matches();
}
