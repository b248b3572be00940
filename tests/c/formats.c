#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void printing(void) {
  static const char *formats[] = {"%f", "%.0f", "%#.0f", "%+12.3f", "%-9.1F|", "%e", "%.0E", "% 015.4e", "%g", "%#g",
                                  "%.1g", "%.12G", "%a", "%.2A", "%.0a", "%.20f"};
  static const double values[] = {0, -0.0, 0.5, 2.5, 0.0001, 0.00001234, 99999.95, 999999.4, 1e21, -1.999, 5e-324, 1e999};
  for (int i = 0; i < 16; i++, putchar('\n'))
    for (int j = 0; j < 12; j++) printf(formats[i], values[j]), putchar(' ');

  char text[16];
  int so_far, length = snprintf(text, 8, "%*s%n|%lld", -4, "ab", &so_far, -1ll << 40);
  printf("%s %d %d %d %#llx %ju %p\n", text, so_far, length, snprintf(NULL, 0, "%5d", 1), 1ull << 63, 5ull, NULL);
  fprintf(stdout, "%d %s\n", sprintf(text, "%03o%c", 8, 'z'), text);
}

static void scanning(void) {
  char word[8], rest[8];
  float single;
  double real;
  long long wide;
  int used, n = sscanf("0.1 -1.5e3x, 9999999999 ab]c-d", "%f%lf%*[x,]%lld %3[]a-b]%[^d]%n", &single, &real, &wide, word, rest, &used);
  printf("%d %.10f %g %lld %s %s %d\n", n, single, real, wide, word, rest, used);
  printf("%d %d\n", sscanf("  ", "%d", &n), sscanf("x", "%lf", &real));

  static const char *numbers[] = {" -12e", "0x1f.8p1z", "0x", "077", "1e+", ".5.", "-infinite", "1e999", "4294967296", "-2147483649", "zz", "18446744073709551616"};
  for (int i = 0; i < 12; i++) {
    char *end;
    errno = 0, real = strtod(numbers[i], &end);
    printf("%g %d %d, ", real, (int)(end - numbers[i]), errno);
    errno = 0, n = strtol(numbers[i], &end, 0);
    printf("%d %d %d, %lu %llu\n", n, (int)(end - numbers[i]), errno, strtoul(numbers[i], NULL, 36), strtoull(numbers[i], NULL, 10));
  }
}

static void streams(void) {
  FILE *file = tmpfile();
  char line[8];
  int n;
  fputs("first line\n", file), fprintf(file, "%d\n", 42), fwrite("abc", 1, 3, file), putc('d', file);
  printf("%ld ", ftell(file)), rewind(file);
  while (fgets(line, sizeof line, file) && !strchr(line, '\n')) printf("[%s]", line);
  printf(" %d", fscanf(file, "%d ", &n)), ungetc('z', file);
  printf(" %d %ld", n, ftell(file)), printf(" %zu", fread(line, 2, 4, file)), printf(" %.4s %d", line, feof(file));
  fseek(file, -2, SEEK_END), printf(" %c", fgetc(file)), printf(" %d", feof(file)), printf(" %d\n", fclose(file));
  printf("%d", !fopen("/no/such/file", "r")), printf(" %s\n", strerror(errno));
}

static void the_rest(void) {
  char list[] = ",a,,bc d", text[64];
  for (char *token = strtok(list, ", "); token; token = strtok(NULL, ", ")) printf("<%s>", token);
  void *block;
  int failed = posix_memalign(&block, 4096, 100);
  srand48(7);
  printf(" %d %d %d %lld %d %.9f\n", failed, (int)((size_t)block % 4096), div(-17, 5).rem, lldiv(1ll << 40, 7).quot, strcasecmp("Ab", "aB"), drand48());
  free(block);
  for (time_t when = -86401; when < 2000000000; when += 475958400) {
    strftime(text, sizeof text, "%c|%j %A %F %I%p", gmtime(&when));
    puts(text);
  }
}

int main(void) {
  printing(), scanning(), streams(), the_rest();
  return 0;
}
