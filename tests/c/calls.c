/* Pointers to functions, and variadic functions. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pair { char key; double value; };
typedef long long (*folding)(long long, int);

static int calls;
static int add(int a, int b) { return calls++, a + b; }
static int subtract(int a, int b) { return calls += 2, a - b; }
static long long scale(long long a, int b) { return a * b; }
static struct pair swap(struct pair p, float f) { return (struct pair){p.value, p.key + f}; }
static int six(int a, int b, int c, int d, int e, int f) { return a - b + c * d - e * f; }
static int (*choose(char sign))(int, int) { return sign == '+' ? add : &subtract; }
static int apply(int f(int, int), int n) { return f(n, (*f)(n, 1)) + calls; }

static const struct { const char *name; int (*run)(int, int); } commands[] = {{"add", add}, {"subtract", subtract}, {0}};

static double sum(const char *kinds, ...) {
  va_list list, again;
  va_start(list, kinds);
  va_copy(again, list);
  double total = va_arg(again, int);
  for (; *kinds; kinds++) {
    if (*kinds == 'i') total += va_arg(list, int);
    if (*kinds == 'l') total += va_arg(list, long long);
    if (*kinds == 'd') total += va_arg(list, double);
    if (*kinds == 's') total += strlen(va_arg(list, char *));
    if (*kinds == 'p') total += va_arg(list, struct pair).value;
  }
  va_end(list), va_end(again);
  return total;
}

static void say(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vprintf(format, list);
  va_end(list);
}

static int by_key(const void *a, const void *b) { return ((struct pair *)a)->key - ((struct pair *)b)->key; }
static void first(void) { printf("last, after %d\n", calls); }
static void second(void) { puts("second"), calls++; }

int main(void) {
  atexit(first), atexit(second);
  for (int i = 0; commands[i].name; i++) printf("%s %d\n", commands[i].name, apply(commands[i].run, 9));
  folding fold = scale;
  struct pair (*swapper)(struct pair, float) = swap;
  int (*many)() = six, (*print)(const char *, ...) = printf, (*put)(const char *) = puts;
  void *opaque = (void *)add;
  struct pair p = swapper((struct pair){3, 65}, 0.5f);
  print("%lld %c %g %d %d\n", fold(1ll << 33, -3), p.key, p.value, many(1, 2, 3, 4, 5, 6), choose('-')(5, 7));
  print("%d%d%d\n", opaque == (void *)choose('+'), choose('-') != add, !fold);
  put("through a pointer");

  double (*summing)(const char *, ...) = sum;
  say("%g %g %c %lld\n", sum("idlsp", (char)1, 0.5f, 1ll << 32, "four", p), summing("ii", (int)sum("i", 2), 3), 'x', -1ll);

  struct pair pairs[100], key = {42};
  for (int i = 0; i < 100; i++) pairs[i] = (struct pair){i * 37 % 100, i};
  qsort(pairs, 100, sizeof *pairs, by_key);
  char words[][6] = {"pear", "fig", "apple", "lime"};
  qsort(words, 4, sizeof *words, (int (*)(const void *, const void *))strcmp);
  struct pair *found = bsearch(&key, pairs, 100, sizeof *pairs, by_key);
  printf("%g %g %s %s\n", pairs[1].value, found->value, words[0], words[3]);
  if (calls) exit(calls);
}
