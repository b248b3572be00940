/* The bundled library, and the formats of printf. */
#include <assert.h>
#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int sign(int n) { return (n > 0) - (n < 0); }

static void formats(int n) {
  printf("[%d|%5d|%-5d|%05d|%+d|% d|%.3d|%8.3d|%.0d]", n, n, n, n, n, n, n, n, n);
  printf("[%u|%x|%#X|%#o|%#06x|%hhd|%hu|%li|%*d|%-*.*d]\n", n, n, n, n, n, n, n, (long)n, -4, n, 6, 2, n);
}

static void strings(void) {
  char a[24], b[24] = "overlapping text";
  strcat(strcpy(a, "reg"), "ister");
  printf("%s %zu %s", a, strlen(a), strncat(strncpy(b + 17, "ab", 3), "cdef", 2));
  printf(" %s %s %s %d\n", strchr(a, 'e'), strrchr(a, 'e'), strstr(a, "st"), strstr(a, "sx") == NULL);
  printf("%d %d %d %d ", sign(strcmp(a, "reg")), sign(strcmp("a", "\xe9")), strncmp(a, "regal", 3), sign(memcmp(a, b, 2)));
  printf("%zu %zu %s %s\n", strspn(a, "ger"), strcspn(a, "st"), strpbrk(a, "ti"), (char *)memchr(a, 'i', 8));
  for (int shift = 1; shift <= 4; shift += 3) {
    memmove(b + shift, b, 8);
    memmove(b, b + 2, 9);
    memset(memcpy(a + shift, b, 11), '*', 5);
    printf("%s %.12s\n", b, a);
  }
}

static void heap(void) {
  int *list = NULL, total = 0;
  for (int n = 1; n <= 300; n++) {
    list = realloc(list, n * sizeof *list);
    list[n - 1] = n;
    char *junk = memset(malloc(n), 1, n);
    free(junk);
    short *zeros = calloc(n, 1);
    total += zeros[n / 4] * (n > 1) + list[n / 2];
    free(zeros);
  }
  printf("%d %s %d\n", total, strdup("copy"), calloc(1 << 20, 1 << 20) == NULL);
}

int main(void) {
  formats(0), formats(42), formats(-70000);
  int written = printf("[%c|%3c|%-6s|%6.2s|%%|%" PRIu32 "]\n", 'a', 'b', "cd", "efg", UINT32_MAX);
  strings();
  heap();
  unsigned classes = 0;
  for (int c = EOF; c < 256; c++) {
    bool is[] = {isalnum(c), isalpha(c), isblank(c), iscntrl(c), isdigit(c), isgraph(c),
                 islower(c), isprint(c), ispunct(c), isspace(c), isupper(c), isxdigit(c)};
    for (int i = 0; i < 12; i++) classes = classes * 3 + is[i];
    classes += tolower(c) * 5 + toupper(c);
  }
  int first = rand();
  srand(99);
  printf("%x %d %d %d %d\n", classes, first, rand(), atoi("  -120x"), abs(-written));
  assert(putchar('!' + 256) == '!' && getchar() == EOF);
  puts("");
  exit(EXIT_FAILURE + 2);
}
