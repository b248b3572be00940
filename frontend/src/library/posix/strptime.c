/* Dates from text, in the "C" locale. */

#define _GNU_SOURCE
#include <ctype.h>
#include <langinfo.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct reader {
  const char *next;
  struct tm *date;
  /* What takes effect only at the end. The first two are -1 until they are read. */
  int century, short_year;
  int has_hour_of_12, is_afternoon, has_date, has_weekday, has_day_of_year;
};

/* Each of the `read` functions says whether the text matches. */

static void skip_spaces(struct reader *in) {
  while (isspace(*in->next)) in->next++;
}

/* It takes no digit that would bring the number past `most`. The field gets it less `origin`. */
static int read_number(struct reader *in, int least, int most, int origin, int *field) {
  skip_spaces(in);
  if (!isdigit(*in->next)) return 0;
  int number = 0;
  for (int places = most; places && isdigit(*in->next) && number * 10 <= most; places /= 10)
    number = number * 10 + *in->next++ - '0';
  if (number < least || number > most) return 0;
  *field = number - origin;
  return 1;
}

/* One of so many words of the locale. The field gets its index. */
static int read_word(struct reader *in, nl_item first, int count, int *field) {
  for (int i = 0; i < count; i++) {
    const char *word = nl_langinfo(first + i);
    if (strncasecmp(in->next, word, strlen(word)) != 0) continue;
    in->next += strlen(word);
    *field = i;
    return 1;
  }
  return 0;
}

/* `Z`, or a sign and `hh`, `hhmm` or `hh:mm`. */
static int read_offset(struct reader *in) {
  skip_spaces(in);
  char sign = *in->next++;
  int hours = 0, minutes = 0;
  if (sign != 'Z') {
    if ((sign != '+' && sign != '-') || !read_number(in, 0, 99, 0, &hours)) return 0;
    if (in->next[0] == ':' && isdigit(in->next[1])) in->next++;
    if (isdigit(*in->next) && !read_number(in, 0, 59, 0, &minutes)) return 0;
  }
  in->date->tm_gmtoff = (sign == '-' ? -60 : 60) * (60 * hours + minutes);
  return 1;
}

static int read_format(struct reader *in, const char *format);

static int read_conversion(struct reader *in, char letter) {
  struct tm *date = in->date;
  int unused;
  in->has_date |= strchr("bBhCdemyY", letter) != NULL;
  in->has_weekday |= strchr("aAuw", letter) != NULL;
  switch (letter) {
    /* Words. */
    case 'a': case 'A': return read_word(in, DAY_1, 7, &date->tm_wday) || read_word(in, ABDAY_1, 7, &date->tm_wday);
    case 'b': case 'B': case 'h':
      return read_word(in, MON_1, 12, &date->tm_mon) || read_word(in, ABMON_1, 12, &date->tm_mon);
    case 'p': return read_word(in, AM_STR, 2, &in->is_afternoon);
    case 'z': return read_offset(in);
    case 'Z':
      for (skip_spaces(in); *in->next && !isspace(*in->next);) in->next++;
      return 1;
    case 'n': case 't': return read_format(in, " ");
    case '%': return *in->next++ == '%';

    /* Numbers. */
    case 'C': return read_number(in, 0, 99, 0, &in->century);
    case 'd': case 'e': return read_number(in, 1, 31, 0, &date->tm_mday);
    case 'H': case 'k': in->has_hour_of_12 = 0; return read_number(in, 0, 23, 0, &date->tm_hour);
    case 'I': case 'l': in->has_hour_of_12 = 1; return read_number(in, 1, 12, 0, &date->tm_hour);
    case 'j': in->has_day_of_year = 1; return read_number(in, 1, 366, 1, &date->tm_yday);
    case 'm': return read_number(in, 1, 12, 1, &date->tm_mon);
    case 'M': return read_number(in, 0, 59, 0, &date->tm_min);
    case 'S': return read_number(in, 0, 61, 0, &date->tm_sec);
    case 's': return isdigit(*in->next) && localtime_r(&(time_t){strtol(in->next, (char **)&in->next, 10)}, date);
    case 'u': return read_number(in, 1, 7, 0, &date->tm_wday) && (date->tm_wday %= 7, 1);
    case 'U': case 'V': case 'W': return read_number(in, 0, 53, 0, &unused);
    case 'w': return read_number(in, 0, 6, 0, &date->tm_wday);
    case 'y': return read_number(in, 0, 99, 0, &in->short_year);
    case 'Y': in->short_year = -1; return read_number(in, 0, 9999, 1900, &date->tm_year);

    /* Those that stand for several others. */
    case 'c': return read_format(in, nl_langinfo(D_T_FMT));
    case 'D': case 'x': return read_format(in, "%m/%d/%y");
    case 'F': return read_format(in, "%Y-%m-%d");
    case 'r': return read_format(in, "%I:%M:%S %p");
    case 'R': return read_format(in, "%H:%M");
    case 'T': case 'X': return read_format(in, "%H:%M:%S");
  }
  return 0;
}

static int read_format(struct reader *in, const char *format) {
  for (; *format; format++) {
    if (isspace(*format)) {
      skip_spaces(in);
    } else if (*format == '%') {
      /* The flags and widths of `strftime` mean nothing here. */
      format += 1 + strspn(format + 1, "_-^#0123456789EO");
      if (!read_conversion(in, *format)) return 0;
    } else if (*in->next++ != *format) {
      return 0;
    }
  }
  return 1;
}

/* As with glibc, the fields that follow from the others are filled in. */
static void complete_date(struct reader *in) {
  struct tm *date = in->date;
  /* A `time_t` spans few years, so `mktime` counts the days in a twin, which is as long as this one. */
  int year = date->tm_year + 1900, past = year + 399, is_leap = year % 4 == 0 && (year % 100 || year % 400 == 0);
  int first_weekday = (past + past / 4 - past / 100 + past / 400 + 1) % 7;
  struct tm twin = {.tm_year = is_leap ? 100 : 101, .tm_mon = date->tm_mon, .tm_mday = date->tm_mday};
  if (in->has_day_of_year) twin = (struct tm){.tm_year = twin.tm_year, .tm_mday = date->tm_yday + 1};
  int days_later = twin.tm_mday - 1;
  twin.tm_mday = 1;
  mktime(&twin);
  date->tm_yday = twin.tm_yday + days_later;
  if (!in->has_weekday) date->tm_wday = (first_weekday + date->tm_yday + 7) % 7;
  if (!in->has_day_of_year) return;
  twin.tm_mday += date->tm_yday;
  mktime(&twin);
  date->tm_mon = twin.tm_mon;
  date->tm_mday = twin.tm_mday;
}

char *strptime(const char *text, const char *format, struct tm *date) {
  struct reader in = {text, date, -1, -1};
  if (!read_format(&in, format)) return NULL;
  if (in.has_hour_of_12) date->tm_hour = date->tm_hour % 12 + 12 * in.is_afternoon;
  if (in.century >= 0) date->tm_year = 100 * in.century - 1900 + (in.short_year >= 0 ? in.short_year : 0);
  else if (in.short_year >= 0) date->tm_year = in.short_year + (in.short_year < 69 ? 100 : 0);
  if (in.has_date) complete_date(&in);
  return (char *)in.next;
}
