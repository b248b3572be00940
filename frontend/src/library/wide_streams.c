/* Wide input, output and formats. They go through their narrow kin, so all text must be ASCII. */

#define _GNU_SOURCE
#include <bits/library.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <wchar.h>

/* A stream takes both kinds of character at any time, so it has whichever orientation is asked for. */
int fwide(FILE *stream, int orientation) { return orientation; }

wint_t fgetwc(FILE *from) {
  int byte = fgetc(from);
  if (byte != EOF && btowc(byte) == WEOF) errno = EILSEQ;
  return btowc(byte);
}

wint_t getwc(FILE *from) { return fgetwc(from); }
wint_t getwchar(void) { return fgetwc(stdin); }
wint_t ungetwc(wint_t c, FILE *to) { return ungetc(wctob(c), to); }

wchar_t *fgetws(wchar_t *to, int room, FILE *from) {
  int length = 0;
  for (wint_t c = 0; length < room - 1 && c != '\n' && (c = fgetwc(from)) != WEOF;) to[length++] = c;
  if (length == 0 && room != 1) return NULL;
  to[length] = 0;
  return to;
}

/* As with glibc, a character that the locale lacks is written as a question mark. */
wint_t fputwc(wchar_t c, FILE *to) { return fputc(wctob(c) == EOF ? '?' : c, to) == EOF ? WEOF : c; }
wint_t putwc(wchar_t c, FILE *to) { return fputwc(c, to); }
wint_t putwchar(wchar_t c) { return fputwc(c, stdout); }

int fputws(const wchar_t *text, FILE *to) {
  for (; *text; text++)
    if (fputwc(*text, to) == WEOF) return -1;
  return 1;
}

/* A copy on the heap, or null. */
static char *narrow(const wchar_t *text) {
  char *copy;
  return asprintf(&copy, "%ls", text) < 0 ? NULL : copy;
}

int vfwprintf(FILE *to, const wchar_t *format, va_list arguments) {
  char *narrow_format = narrow(format);
  int length = narrow_format ? vfprintf(to, narrow_format, arguments) : -1;
  free(narrow_format);
  return length;
}

/* Unlike `snprintf`, it fails if the text does not fit. */
int vswprintf(wchar_t *to, size_t room, const wchar_t *format, va_list arguments) {
  char *narrow_format = narrow(format), *text = NULL;
  int length = narrow_format ? vasprintf(&text, narrow_format, arguments) : -1;
  if (length >= 0 && room) {
    size_t kept = length < room ? length : room - 1;
    for (to[kept] = 0; kept--;) to[kept] = (unsigned char)text[kept];
  }
  free(text);
  free(narrow_format);
  return length >= 0 && length < room ? length : -1;
}

int vfwscanf(FILE *from, const wchar_t *format, va_list arguments) {
  char *narrow_format = narrow(format);
  int count = narrow_format ? vfscanf(from, narrow_format, arguments) : EOF;
  free(narrow_format);
  return count;
}

int vswscanf(const wchar_t *from, const wchar_t *format, va_list arguments) {
  char *text = narrow(from), *narrow_format = narrow(format);
  int count = text && narrow_format ? vsscanf(text, narrow_format, arguments) : EOF;
  free(narrow_format);
  free(text);
  return count;
}

#define REST __quadc_arguments

int vwprintf(const wchar_t *format, va_list arguments) { return vfwprintf(stdout, format, arguments); }
int wprintf(const wchar_t *format, ...) { return vfwprintf(stdout, format, REST); }
int fwprintf(FILE *to, const wchar_t *format, ...) { return vfwprintf(to, format, REST); }
int swprintf(wchar_t *to, size_t room, const wchar_t *format, ...) { return vswprintf(to, room, format, REST); }
int vwscanf(const wchar_t *format, va_list arguments) { return vfwscanf(stdin, format, arguments); }
int wscanf(const wchar_t *format, ...) { return vfwscanf(stdin, format, REST); }
int fwscanf(FILE *from, const wchar_t *format, ...) { return vfwscanf(from, format, REST); }
int swscanf(const wchar_t *from, const wchar_t *format, ...) { return vswscanf(from, format, REST); }

size_t wcsftime(wchar_t *to, size_t room, const wchar_t *format, const struct tm *date) {
  char *narrow_format = narrow(format), *text = malloc(room);
  size_t length = narrow_format && text ? strftime(text, room, narrow_format, date) : 0;
  if (room) mbstowcs(to, length ? text : "", room);
  free(text);
  free(narrow_format);
  return length;
}
