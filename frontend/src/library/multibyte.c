/* Between bytes and wide characters. In the "C" locale the characters are ASCII's, each is one byte,
   and so a conversion has no state. */

#include <bits/library.h>
#include <uchar.h>

#define IS_ASCII(c) ((unsigned)(c) < 128)
#define INCOMPLETE ((size_t)-2)

wint_t btowc(int byte) { return IS_ASCII(byte) ? byte : WEOF; }
int wctob(wint_t c) { return IS_ASCII(c) ? (int)c : -1; }
int mbsinit(const mbstate_t *state) { return 1; }

size_t mbrtowc(wchar_t *to, const char *from, size_t n, mbstate_t *state) {
  if (!from) return 0;
  if (n == 0) return INCOMPLETE;
  if (!IS_ASCII(*from)) return FAIL(EILSEQ);
  if (to) *to = *from;
  return *from != 0;
}

size_t wcrtomb(char *to, wchar_t c, mbstate_t *state) {
  if (!to) return 1;
  if (!IS_ASCII(c)) return FAIL(EILSEQ);
  *to = c;
  return 1;
}

/* Without a place for the result, these two only count, and `*from` stays. */
size_t mbsrtowcs(wchar_t *to, const char **from, size_t room, mbstate_t *state) {
  const char *text = *from;
  size_t n = 0;
  for (; !to || n < room; n++) {
    if (!IS_ASCII(text[n])) return FAIL(EILSEQ);
    if (to) to[n] = text[n];
    if (to) *from = text[n] ? text + n + 1 : NULL;
    if (!text[n]) break;
  }
  return n;
}

size_t wcsrtombs(char *to, const wchar_t **from, size_t room, mbstate_t *state) {
  const wchar_t *text = *from;
  size_t n = 0;
  for (; !to || n < room; n++) {
    if (!IS_ASCII(text[n])) return FAIL(EILSEQ);
    if (to) to[n] = text[n];
    if (to) *from = text[n] ? text + n + 1 : NULL;
    if (!text[n]) break;
  }
  return n;
}

size_t mbrlen(const char *from, size_t n, mbstate_t *state) { return mbrtowc(NULL, from, n, state); }
size_t mbstowcs(wchar_t *to, const char *from, size_t room) { return mbsrtowcs(to, &from, room, NULL); }
size_t wcstombs(char *to, const wchar_t *from, size_t room) { return wcsrtombs(to, &from, room, NULL); }
int wctomb(char *to, wchar_t c) { return to ? wcrtomb(to, c, NULL) : 0; }

int mbtowc(wchar_t *to, const char *from, size_t n) {
  size_t length = mbrtowc(to, from, n, NULL);
  return length == INCOMPLETE ? -1 : (int)length;
}

int mblen(const char *from, size_t n) { return mbtowc(NULL, from, n); }

size_t mbrtoc16(char16_t *to, const char *from, size_t n, mbstate_t *state) {
  size_t length = mbrlen(from, n, state);
  if (length <= 1 && from && to) *to = *from;
  return length;
}

size_t mbrtoc32(char32_t *to, const char *from, size_t n, mbstate_t *state) {
  return mbrtowc((wchar_t *)to, from, n, state);
}

size_t c16rtomb(char *to, char16_t c, mbstate_t *state) { return wcrtomb(to, c, state); }
size_t c32rtomb(char *to, char32_t c, mbstate_t *state) { return wcrtomb(to, c, state); }
