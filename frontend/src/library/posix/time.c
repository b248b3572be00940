/* What POSIX and BSD add to the clocks and dates. */

#include <bits/library.h>
#include <stdio.h>
#include <sys/time.h>
#include <sys/timeb.h>

char *tzname[2] = {"UTC", "UTC"};
long timezone;
int daylight;

/* The zone is always UTC. */
void tzset(void) {}

int clock_settime(clockid_t clock, const struct timespec *time) { return FAIL(EPERM); }
int settimeofday(const struct timeval *time, const struct timezone *zone) { return FAIL(EPERM); }

int ftime(struct timeb *now) {
  *now = (struct timeb){time(NULL)};
  return 0;
}

char *asctime_r(const struct tm *date, char *to) {
  enum { ROOM = 26 };
  char day[4 + 4], *format = "%s%3d %.2d:%.2d:%.2d %d\n";
  strftime(day, sizeof day, "%a %b", date);
  int length = snprintf(to, ROOM, format, day, date->tm_mday, date->tm_hour, date->tm_min, date->tm_sec,
                        date->tm_year + 1900);
  return length < ROOM ? to : FAIL_WITH_NULL(EOVERFLOW);
}

char *ctime_r(const time_t *time, char *to) {
  struct tm date;
  return asctime_r(localtime_r(time, &date), to);
}

/* For `timeradd` and `timersub`. */
void __quadc_add_times(const struct timeval *a, int sign, const struct timeval *b, struct timeval *sum) {
  enum { SECOND = 1000000 };
  long microseconds = a->tv_usec + sign * b->tv_usec;
  int carry = (microseconds >= SECOND) - (microseconds < 0);
  *sum = (struct timeval){a->tv_sec + sign * b->tv_sec + carry, microseconds - carry * SECOND};
}
