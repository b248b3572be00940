/* Wide strings, their conversions and their formats, in the "C" locale. */
#define _GNU_SOURCE
#include "cases.h"
#include <inttypes.h>
#include <stdlib.h>
#include <time.h>
#include <uchar.h>
#include <wchar.h>
#include <wctype.h>

#define SIGN(n) (((n) > 0) - ((n) < 0))
#define PLACE(found, start) ((found) ? (int)((found) - (start)) : -1)

static void fill(wchar_t *to, int most, const char *letters) {
  char text[20] = "";
  append_random(text, below(most), letters);
  mbstowcs(to, text, 20);
}

static void strings(void) {
  REPEAT(300) {
    wchar_t a[20], b[20], to[40], *rest;
    fill(a, 9, "abA ");
    fill(b, 4, "abB ");
    size_t n = below(6);
    record("%zu %zu %zu %zu", wcslen(a), wcsnlen(a, n), wcsspn(a, b), wcscspn(a, b));
    record("%d %d %d", SIGN(wcscmp(a, b)), SIGN(wcsncmp(a, b, n)), SIGN(wcscasecmp(a, b)));
    record("%d %d", PLACE(wcschr(a, *b), a), PLACE(wcsrchr(a, *b), a));
    record("%d %d", PLACE(wcsstr(a, b), a), PLACE(wcspbrk(a, b), a));
    wmemset(to, '#', 39)[39] = 0;
    record("%ls", wcsncpy(to, b, n));
    record("%-12.7ls|", wcsncat(wcscat(wcscpy(to, a), b), a, n));
    for (wchar_t *word = wcstok(to, b, &rest); word; word = wcstok(NULL, b, &rest)) record("%ls", word);
  }
  sum_up("strings");
}

static void characters(void) {
  for (int c = -1; c < 300; c++) {
    char byte = c, to[8] = "";
    wchar_t wide = 0;
    char16_t half = 0;
    record("%d %d %d %d", !iswalpha(c), !iswpunct(c), !iswspace(c), !iswctype(c, wctype("xdigit")));
    record("%x %x %x %d %d", towupper(c), towctrans(c, wctrans("tolower")), btowc(c), wctob(c), wcwidth(c));
    record("%d %d %d", mbtowc(&wide, &byte, 1), wctomb(to, c), (int)mbrtoc16(&half, &byte, 1, NULL));
    record("%x %x %x %d", (int)wide, *to, half, snprintf(to, 8, "%3lc", c));
  }
  sum_up("characters");

  wchar_t wide[8];
  const char *next = "abcdef";
  SHOW(mbsrtowcs(wide, &next, 4, NULL));
  puts(next);
  SHOW(mbsrtowcs(wide, &next, 4, NULL) + !next);
  SHOW(wcstombs(NULL, L"four", 0));
  TRY(wcstombs((char[9]){0}, L"caf\xe9", 9), -1);
  TRY(mbstowcs(wide, "caf\xe9", 8), -1);
  TRY(snprintf(NULL, 0, "%ls", L"\x20ac"), -1);
}

static void formats(void) {
  wchar_t to[40], word[9], set[9], letter, *end;
  SHOW(swprintf(to, 40, L"%d %s %ls %lc %.2f", 1, "two", L"three", L'4', 5.0));
  printf("%ls\n", to);
  SHOW(swprintf(to, 3, L"%d", 123));
  long double real;
  SHOW(sscanf("word abc1 2.5", "%ls %l[a-c]%lc%Lf", word, set, &letter, &real));
  printf("%ls %ls %lc %Lg %Le\n", word, set, letter, real, strtold("0x1.8p3", NULL));
  int number;
  SHOW(swscanf(L"12 more", L"%d %ls", &number, word) * number);
  SHOW(wcstol(L" -0x1fg", &end, 0));
  printf("%ls %g %ju\n", end, wcstod(L"1.5e+2\x20ac", NULL), wcstoumax(L"18446744073709551615", NULL, 10));
  SHOW(wcsftime(to, 40, L"%F", gmtime(&(time_t){86400})));
  printf("%ls\n", to);

  FILE *stream = tmpfile();
  SHOW(fwprintf(stream, L"%ls %d\n", L"line", 1));
  fputws(L"rest", stream);
  rewind(stream);
  printf("%ls", fgetws(to, 40, stream));
  SHOW(ungetwc(fgetwc(stream), stream));
  SHOW(fwscanf(stream, L"%ls", word) + (fgetwc(stream) == WEOF));
}

int main(void) {
  strings();
  characters();
  formats();
}
