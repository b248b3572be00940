/* In the "C" locale, only ASCII's characters are in any class, and ctype.h knows those. */

#include <bits/library.h>
#include <ctype.h>
#include <string.h>
#include <wctype.h>

int iswalnum(wint_t c) { return isalnum(c); }
int iswalpha(wint_t c) { return isalpha(c); }
int iswblank(wint_t c) { return isblank(c); }
int iswcntrl(wint_t c) { return iscntrl(c); }
int iswdigit(wint_t c) { return isdigit(c); }
int iswgraph(wint_t c) { return isgraph(c); }
int iswlower(wint_t c) { return islower(c); }
int iswprint(wint_t c) { return isprint(c); }
int iswpunct(wint_t c) { return ispunct(c); }
int iswspace(wint_t c) { return isspace(c); }
int iswupper(wint_t c) { return isupper(c); }
int iswxdigit(wint_t c) { return isxdigit(c); }
wint_t towlower(wint_t c) { return tolower(c); }
wint_t towupper(wint_t c) { return toupper(c); }

static const struct {
  const char *name;
  int (*has)(int);
} classes[] = {
    {"alnum", isalnum}, {"alpha", isalpha}, {"blank", isblank}, {"cntrl", iscntrl},
    {"digit", isdigit}, {"graph", isgraph}, {"lower", islower}, {"print", isprint},
    {"punct", ispunct}, {"space", isspace}, {"upper", isupper}, {"xdigit", isxdigit},
};

/* One more than the class's index, or 0. */
wctype_t wctype(const char *name) {
  for (size_t i = 0; i < COUNT(classes); i++)
    if (strcmp(name, classes[i].name) == 0) return i + 1;
  return 0;
}

int iswctype(wint_t c, wctype_t class) { return class && classes[class - 1].has(c); }

/* A mapping is known by its address. */
static const int lowering, raising;

wctrans_t wctrans(const char *name) {
  if (strcmp(name, "tolower") == 0) return &lowering;
  return strcmp(name, "toupper") == 0 ? &raising : NULL;
}

wint_t towctrans(wint_t c, wctrans_t mapping) {
  if (mapping == &lowering) return towlower(c);
  return mapping == &raising ? towupper(c) : c;
}

int wcwidth(wchar_t c) {
  if (c == 0) return 0;
  return isprint(c) ? 1 : -1;
}

int wcswidth(const wchar_t *s, size_t n) {
  size_t width = 0;
  for (; width < n && s[width]; width++)
    if (!isprint(s[width])) return -1;
  return width;
}
