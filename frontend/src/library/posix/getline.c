/* Input and output of any length. */

#include <bits/library.h>
#include <stdio.h>
#include <unistd.h>

/* The program frees the results, so they come from its own heap if it has one. */
extern void *malloc(size_t bytes);
extern void *realloc(void *block, size_t bytes);
extern void free(void *block);

enum { FIRST_ROOM = 120 };

ssize_t getdelim(char **line, size_t *room, int delimiter, FILE *from) {
  if (!line || !room) return FAIL(EINVAL);
  if (!*line) *room = 0;
  for (size_t length = 0;;) {
    /* There must be room for one more byte and the null. */
    if (length + 2 > *room) {
      size_t more = *room < FIRST_ROOM ? FIRST_ROOM : 2 * *room;
      char *longer = realloc(*line, more);
      if (!longer) return -1;
      *line = longer;
      *room = more;
    }
    int c = getc(from);
    if (c == EOF && length == 0) return -1;
    if (c != EOF) (*line)[length++] = c;
    if (c == EOF || c == (unsigned char)delimiter) {
      (*line)[length] = 0;
      return length;
    }
  }
}

ssize_t getline(char **line, size_t *room, FILE *from) { return getdelim(line, room, '\n', from); }

/* A `va_list` is a pointer, so the same one can be read twice. */
int vasprintf(char **text, const char *format, va_list arguments) {
  int length = vsnprintf(NULL, 0, format, arguments);
  if (length < 0 || !(*text = malloc(length + 1))) return -1;
  return vsprintf(*text, format, arguments);
}

int asprintf(char **text, const char *format, ...) { return vasprintf(text, format, __quadc_arguments); }

int vdprintf(int descriptor, const char *format, va_list arguments) {
  char *text;
  int length = vasprintf(&text, format, arguments);
  if (length < 0) return -1;
  length = write(descriptor, text, length);
  free(text);
  return length;
}

int dprintf(int descriptor, const char *format, ...) { return vdprintf(descriptor, format, __quadc_arguments); }
