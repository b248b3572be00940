/* Dates. The local time is UTC, and a `time_t` spans 1901 to 2038. */

#include <errno.h>
#include <limits.h>
#include <time.h>

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };
/* The first day of 1970. */
enum { THURSDAY = 4 };
/* From a year further off, no `int` of days and hours leads back into the span. */
enum { FARTHEST_YEAR = 10000000 };

static int floor_divide(int a, int b) { return a / b - (a % b < 0); }
static int floor_modulo(int a, int b) { return a - b * floor_divide(a, b); }

static int leap_years_up_to(int year) {
  return floor_divide(year, 4) - floor_divide(year, 100) + floor_divide(year, 400);
}

/* From the start of 1970 to that of a month, where January is 0. */
static long long days_before(int year, int month) {
  static const short in_year[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
  /* The year's own leap day counts once February is over. */
  int leap_days = leap_years_up_to(month > 1 ? year : year - 1) - leap_years_up_to(1969);
  return 365LL * (year - 1970) + leap_days + in_year[month];
}

static void break_down(time_t time, const char *zone, struct tm *date) {
  int days = floor_divide(time, DAY), seconds = floor_modulo(time, DAY);

  /* Start from a year and a month that cannot be too early, and go back. */
  int year = 1971 + floor_divide(days, 365);
  while (days_before(year, 0) > days) year--;
  int day_of_year = days - days_before(year, 0);
  int month = day_of_year / 31 < 11 ? day_of_year / 31 + 1 : 11;
  while (days_before(year, month) > days) month--;

  *date = (struct tm){
      .tm_sec = seconds % MINUTE,
      .tm_min = seconds % HOUR / MINUTE,
      .tm_hour = seconds / HOUR,
      .tm_mday = days - days_before(year, month) + 1,
      .tm_mon = month,
      .tm_year = year - 1900,
      .tm_wday = floor_modulo(THURSDAY + days, 7),
      .tm_yday = day_of_year,
      .tm_zone = zone,
  };
}

/* C lets `gmtime` and `localtime` overwrite each other's result, but nothing else may. */
static struct tm shared_date;

struct tm *gmtime(const time_t *time) {
  break_down(*time, "GMT", &shared_date);
  return &shared_date;
}

struct tm *localtime(const time_t *time) {
  break_down(*time, "UTC", &shared_date);
  return &shared_date;
}

struct tm *gmtime_r(const time_t *time, struct tm *date) {
  break_down(*time, "GMT", date);
  return date;
}

struct tm *localtime_r(const time_t *time, struct tm *date) {
  break_down(*time, "UTC", date);
  return date;
}

static time_t overflow(void) {
  errno = EOVERFLOW;
  return -1;
}

/* Any field may be outside its range, and carries into the next. */
time_t mktime(struct tm *date) {
  long long year = 1900LL + date->tm_year + floor_divide(date->tm_mon, 12);
  if (year < -FARTHEST_YEAR || year > FARTHEST_YEAR) return overflow();
  long long days = days_before(year, floor_modulo(date->tm_mon, 12)) + date->tm_mday - 1;
  long long time = ((days * 24 + date->tm_hour) * 60 + date->tm_min) * 60 + date->tm_sec;
  /* A date that is said to be in summer time is an hour ahead. */
  if (date->tm_isdst > 0) time -= HOUR;
  if (time < LONG_MIN || time > LONG_MAX) return overflow();
  break_down(time, "UTC", date);
  return time;
}

time_t timegm(struct tm *date) {
  date->tm_isdst = 0;
  time_t time = mktime(date);
  date->tm_zone = "GMT";
  return time;
}

time_t timelocal(struct tm *date) { return mktime(date); }
