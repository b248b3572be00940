/* Dates as text, in the "C" locale. */

#include <stdio.h>
#include <time.h>

static const char *const day_names[] = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                        "Thursday", "Friday", "Saturday"};
static const char *const month_names[] = {"January",   "February", "March",    "April",
                                          "May",       "June",     "July",     "August",
                                          "September", "October",  "November", "December"};

struct output {
  char *start;
  size_t room;
  /* It stops at `room`, which means that the text does not fit with its null. */
  size_t length;
};

/* What follows a `%`. */
struct conversion {
  /* How a number is padded: `0` with zeros, `_` with spaces, `-` not at all. Or null. */
  char flag;
  int width;
  char letter;
};

static void put(struct output *out, char c) {
  if (out->length < out->room) out->start[out->length++] = c;
}

static void put_text(struct output *out, const char *text) {
  while (*text) put(out, *text++);
}

static void put_abbreviated(struct output *out, const char *name) {
  for (int i = 0; i < 3 && name[i]; i++) put(out, name[i]);
}

/* `usual_width` and `usual_flag` hold unless the conversion has its own. */
static void put_number(struct output *out, const struct conversion *how, int number, int usual_width,
                       char usual_flag) {
  char flag = how->flag ? how->flag : usual_flag;
  int width = how->width > usual_width ? how->width : usual_width;
  if (flag == '-') width = how->width;
  size_t room = out->room - out->length;
  size_t length = snprintf(out->start + out->length, room, flag == '0' ? "%0*d" : "%*d", width, number);
  out->length += length < room ? length : room;
}

static const char *day_name(int day) { return day >= 0 && day < 7 ? day_names[day] : "?"; }
static const char *month_name(int month) { return month >= 0 && month < 12 ? month_names[month] : "?"; }

static int days_in(int year) {
  int is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  return 365 + is_leap;
}

static int year_in_century(int year) { return (year % 100 + 100) % 100; }

struct week {
  int year, number;
};

/* By ISO 8601, a week starts on Monday, and belongs to the year of its Thursday. */
static struct week iso_week(const struct tm *date) {
  int year = date->tm_year + 1900;
  int thursday = date->tm_yday - (date->tm_wday + 6) % 7 + 3;
  if (thursday < 0) {
    year--;
    thursday += days_in(year);
  } else if (thursday >= days_in(year)) {
    thursday -= days_in(year);
    year++;
  }
  return (struct week){year, thursday / 7 + 1};
}

/* Says whether the conversion is a number. */
static int convert_number(struct output *out, const struct conversion *how, const struct tm *date) {
  int year = date->tm_year + 1900, days_since_monday = (date->tm_wday + 6) % 7;
  int number, width = 2;
  switch (how->letter) {
    case 'C': number = (year - year_in_century(year)) / 100; width = 1; break;
    case 'd': case 'e': number = date->tm_mday; break;
    case 'g': number = year_in_century(iso_week(date).year); break;
    case 'G': number = iso_week(date).year; width = 1; break;
    case 'H': case 'k': number = date->tm_hour; break;
    case 'I': case 'l': number = (date->tm_hour + 11) % 12 + 1; break;
    case 'j': number = date->tm_yday + 1; width = 3; break;
    case 'm': number = date->tm_mon + 1; break;
    case 'M': number = date->tm_min; break;
    case 's': number = mktime((struct tm[]){*date}); width = 1; break;
    case 'S': number = date->tm_sec; break;
    case 'u': number = days_since_monday + 1; width = 1; break;
    case 'U': number = (date->tm_yday + 7 - date->tm_wday) / 7; break;
    case 'V': number = iso_week(date).number; break;
    case 'w': number = date->tm_wday; width = 1; break;
    case 'W': number = (date->tm_yday + 7 - days_since_monday) / 7; break;
    case 'y': number = year_in_century(year); break;
    case 'Y': number = year; width = 1; break;
    default: return 0;
  }
  int has_spaces = how->letter == 'e' || how->letter == 'k' || how->letter == 'l';
  put_number(out, how, number, width, has_spaces ? '_' : '0');
  return 1;
}

static void put_format(struct output *out, const char *format, const struct tm *date);

/* In `%F`, the flag and what the rest leaves of the width are for the year. */
static void put_iso_date(struct output *out, const struct conversion *how, const struct tm *date) {
  struct conversion for_year = {how->flag, how->width > 6 ? how->width - 6 : 0};
  put_number(out, &for_year, date->tm_year + 1900, 1, '_');
  put_format(out, "-%m-%d", date);
}

/* Says whether the conversion is known. */
static int convert(struct output *out, const struct conversion *how, const struct tm *date) {
  int knows_zone = date->tm_isdst >= 0;
  switch (how->letter) {
    /* Words. */
    case 'a': put_abbreviated(out, day_name(date->tm_wday)); break;
    case 'A': put_text(out, day_name(date->tm_wday)); break;
    case 'b': case 'h': put_abbreviated(out, month_name(date->tm_mon)); break;
    case 'B': put_text(out, month_name(date->tm_mon)); break;
    case 'p': put_text(out, date->tm_hour < 12 ? "AM" : "PM"); break;
    case 'P': put_text(out, date->tm_hour < 12 ? "am" : "pm"); break;
    case 'z': put_text(out, knows_zone ? "+0000" : ""); break;
    case 'Z': put_text(out, date->tm_zone ? date->tm_zone : knows_zone ? "UTC" : ""); break;
    case 'n': put(out, '\n'); break;
    case 't': put(out, '\t'); break;
    case '%': put(out, '%'); break;

    /* Those that stand for several others. */
    case 'c': put_format(out, "%a %b %e %T %Y", date); break;
    case 'D': case 'x': put_format(out, "%m/%d/%y", date); break;
    case 'F': put_iso_date(out, how, date); break;
    case 'r': put_format(out, "%I:%M:%S %p", date); break;
    case 'R': put_format(out, "%H:%M", date); break;
    case 'T': case 'X': put_format(out, "%H:%M:%S", date); break;
    default: return convert_number(out, how, date);
  }
  return 1;
}

/* Reads from just after a `%`, and gives the place of the letter. */
static const char *read_conversion(const char *format, size_t room, struct conversion *how) {
  *how = (struct conversion){0};
  while (*format == '0' || *format == '_' || *format == '-') how->flag = *format++;
  /* Once a width is past the room, its other digits change nothing. */
  for (; *format >= '0' && *format <= '9'; format++)
    if (how->width <= room) how->width = 10 * how->width + *format - '0';
  /* These ask for another era or other digits, and the "C" locale has neither. */
  if (*format == 'E' || *format == 'O') format++;
  how->letter = *format;
  return format;
}

static void put_format(struct output *out, const char *format, const struct tm *date) {
  for (; *format; format++) {
    struct conversion how;
    const char *letter = *format == '%' ? read_conversion(format + 1, out->room, &how) : NULL;
    /* An unknown conversion is copied, like any other text. */
    if (letter && convert(out, &how, date)) format = letter;
    else put(out, *format);
  }
}

size_t strftime(char *to, size_t room, const char *format, const struct tm *date) {
  struct output out = {to, room, 0};
  put_format(&out, format, date);
  if (out.length == room) return 0;
  to[out.length] = 0;
  return out.length;
}

char *asctime(const struct tm *date) {
  /* There is room for any `int` in each field. */
  static char text[72];
  sprintf(text, "%.3s %.3s%3d %.2d:%.2d:%.2d %d\n", day_name(date->tm_wday), month_name(date->tm_mon),
          date->tm_mday, date->tm_hour, date->tm_min, date->tm_sec, date->tm_year + 1900);
  return text;
}

char *ctime(const time_t *time) { return asctime(localtime(time)); }
