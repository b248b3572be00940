/* The conversions of strftime for weeks, centuries and times of day. */
#include <stdio.h>
#include <time.h>
int main(void) {
  time_t t = 1234567890;
  char text[99];
  strftime(text, sizeof text, "%R|%r|%U|%W|%V|%u|%C|%G|%g|%h|%t|%n|", gmtime(&t));
  puts(text);
  return 0;
}
