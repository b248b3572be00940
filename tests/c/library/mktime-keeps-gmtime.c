/* mktime leaves the result of gmtime alone, and fails for a date that time_t cannot hold. */
#include <stdio.h>
#include <time.h>
int main(void) {
  time_t t = 365 * 86400;
  struct tm *then = gmtime(&t), other = { .tm_year = 110, .tm_mday = 1 }, far = { .tm_year = 150, .tm_mday = 1 };
  mktime(&other);
  printf("%d\n", then->tm_year);
  printf("%ld\n", (long)mktime(&far));
  return 0;
}
