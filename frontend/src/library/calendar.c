/* Dates. The local time is UTC, and a `time_t` spans 1901 to 2038, where every fourth year leaps. */

#include <stdio.h>
#include <time.h>

enum { DAY = 86400 };

static const char *const day_names[] = {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"};
static const char *const month_names[] = {"January", "February", "March", "April", "May", "June", "July",
                                          "August", "September", "October", "November", "December"};

static int floor_divide(int a, int b) { return a / b - (a % b < 0); }

/* From the start of 1970 to that of a month. Years count from 1900. */
static int days_before(int year, int month) {
  static const short in_year[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
  year += floor_divide(month, 12);
  month -= 12 * floor_divide(month, 12);
  return 365 * (year - 70) + floor_divide(year - 69 + (month > 1), 4) + in_year[month];
}

struct tm *gmtime(const time_t *time) {
  static struct tm date;
  int days = floor_divide(*time, DAY), seconds = *time - days * DAY, year = 1, month = 0;
  while (days_before(year + 1, 0) <= days) year++;
  while (days_before(year, month + 1) <= days) month++;
  date = (struct tm){
      .tm_sec = seconds % 60, .tm_min = seconds / 60 % 60, .tm_hour = seconds / 3600,
      .tm_mday = days - days_before(year, month) + 1, .tm_mon = month, .tm_year = year,
      .tm_wday = (days % 7 + 11) % 7, .tm_yday = days - days_before(year, 0),
  };
  return &date;
}

struct tm *localtime(const time_t *time) { return gmtime(time); }

time_t mktime(struct tm *date) {
  int days = days_before(date->tm_year, date->tm_mon) + date->tm_mday - 1;
  time_t time = days * DAY + date->tm_hour * 3600 + date->tm_min * 60 + date->tm_sec;
  *date = *gmtime(&time);
  return time;
}

/* Writes one conversion, and gives its length. */
static int convert(char *to, size_t room, char letter, const struct tm *date) {
  switch (letter) {
    case 'a': return snprintf(to, room, "%.3s", day_names[date->tm_wday]);
    case 'A': return snprintf(to, room, "%s", day_names[date->tm_wday]);
    case 'b': return snprintf(to, room, "%.3s", month_names[date->tm_mon]);
    case 'B': return snprintf(to, room, "%s", month_names[date->tm_mon]);
    case 'd': return snprintf(to, room, "%02d", date->tm_mday);
    case 'e': return snprintf(to, room, "%2d", date->tm_mday);
    case 'H': return snprintf(to, room, "%02d", date->tm_hour);
    case 'I': return snprintf(to, room, "%02d", (date->tm_hour + 11) % 12 + 1);
    case 'j': return snprintf(to, room, "%03d", date->tm_yday + 1);
    case 'm': return snprintf(to, room, "%02d", date->tm_mon + 1);
    case 'M': return snprintf(to, room, "%02d", date->tm_min);
    case 'p': return snprintf(to, room, date->tm_hour < 12 ? "AM" : "PM");
    case 'S': return snprintf(to, room, "%02d", date->tm_sec);
    case 'w': return snprintf(to, room, "%d", date->tm_wday);
    case 'y': return snprintf(to, room, "%02d", date->tm_year % 100);
    case 'Y': return snprintf(to, room, "%d", date->tm_year + 1900);
    case 'z': return snprintf(to, room, "+0000");
    case 'Z': return snprintf(to, room, "UTC");
    case '%': return snprintf(to, room, "%%");
  }
  const char *parts = letter == 'c'                    ? "%a %b %e %T %Y"
                      : letter == 'F'                  ? "%Y-%m-%d"
                      : letter == 'D' || letter == 'x' ? "%m/%d/%y"
                      : letter == 'T' || letter == 'X' ? "%H:%M:%S"
                                                       : NULL;
  if (!parts) return snprintf(to, room, "%%%c", letter);
  size_t length = strftime(to, room, parts, date);
  return length ? length : room;
}

size_t strftime(char *to, size_t room, const char *format, const struct tm *date) {
  size_t length = 0;
  for (; *format && length < room; format++) {
    if (*format == '%' && format[1]) length += convert(to + length, room - length, *++format, date);
    else to[length++] = *format;
  }
  if (length >= room) return 0;
  to[length] = 0;
  return length;
}

char *asctime(const struct tm *date) {
  static char text[32];
  strftime(text, sizeof text, "%c\n", date);
  return text;
}

char *ctime(const time_t *time) { return asctime(gmtime(time)); }
