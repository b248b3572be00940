/* Dates over the whole span of time_t. The recording is made in UTC. */
#include "cases.h"
#include <limits.h>
#include <time.h>

static void record_date(long time, const struct tm *date) {
  record("%ld: %d-%d-%d %d:%d:%d, %d %d %d", time, date->tm_year, date->tm_mon, date->tm_mday, date->tm_hour,
         date->tm_min, date->tm_sec, date->tm_wday, date->tm_yday, date->tm_isdst);
}

/* Half are near the turn of a year, where weeks are hard to number. */
static time_t random_time(void) {
  if (below(2)) return random_word();
  int year = below(134) - 67;
  return year * 31557600 + below(14 * 86400) - 7 * 86400;
}

static void breaking_down(void) {
  REPEAT(500) {
    time_t time = repeat == 0 ? LONG_MIN : repeat == 1 ? LONG_MAX : random_time();
    record_date(time, gmtime(&time));
    record_date(time, localtime(&time));
    record("%s", ctime(&time));
  }
  sum_up("gmtime, localtime and ctime");
}

static int random_field(int usual) {
  int kind = below(20);
  if (kind < 14) return below(usual);
  return kind < 19 ? below(2000) - 1000 : (int)random_integer();
}

static void normalising(void) {
  REPEAT(1000) {
    struct tm date = {.tm_wday = -1};
    date.tm_year = random_field(140);
    date.tm_mon = random_field(12);
    date.tm_mday = random_field(32);
    date.tm_hour = random_field(24);
    date.tm_min = random_field(60);
    date.tm_sec = random_field(61);
    date.tm_isdst = -below(2);
    record_date(0, &date);
    errno = 0;
    time_t time = mktime(&date);
    if (date.tm_wday < 0) record("%ld %d", (long)time, errno);
    else record_date(time, &date);
  }
  sum_up("mktime");
}

static void formatting(void) {
  static const char *const formats[] = {
      "%a %A %b %B %h %p %z %Z%n%t%%", "%c|%D|%F|%r|%R|%T|%x|%X", "%C %d %e %H %I %j %m %M %S %y %Y",
      "%g %G %u %U %V %w %W", "%Ec %EC %Ex %EX %Ey %EY", "%Od %Oe %OH %OI %Om %OM %OS %Ou %OU %OV %Ow %OW %Oy",
      "%06Y %04C %012F %05G", "%-d %_m %0e %k %l %P %s", "", "plain"};
  REPEAT(1000) {
    time_t time = random_time();
    const char *format = PICK(formats);
    char text[100];
    int room = below(4) ? sizeof text : below(50);
    size_t length = strftime(text, room, format, repeat % 2 ? gmtime(&time) : localtime(&time));
    record("%ld <%s> in %d: %u <%s>", (long)time, format, room, length, length ? text : "");
  }
  sum_up("strftime");
}

int main(void) {
  breaking_down();
  normalising();
  formatting();

  /* A date need not be one that time_t can hold. */
  static const int years[] = {1000, 1900, 2000, 2100, 9999};
  for (int i = 0; i < COUNT(years); i++) {
    struct tm date = {.tm_year = years[i] - 1900, .tm_mon = 11, .tm_mday = 31, .tm_yday = 364, .tm_wday = 3};
    char text[99];
    strftime(text, sizeof text, "%C %y %G-W%V %z %Z", &date);
    printf("%s, %s", text, asctime(&date));
  }
  printf("%.0f\n", difftime(LONG_MAX, LONG_MIN));
}
