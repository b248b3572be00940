/* setjmp and longjmp: values that wait across them, nesting, and what a jump cuts short. */
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

static jmp_buf top, *handler;
static int depth_reached, counter;

/* Each level holds values in registers that its caller wants back. */
static int descend(int n, double x, int code) {
  int a = n * 3, b = n ^ 5, c = n + 7;
  depth_reached++;
  if (n == 0) longjmp(*handler, code);
  int below = descend(n - 1, x * 1.5, code);
  return a + b + c + below + (int)x;
}

static int protect(int n, int code) {
  jmp_buf own, *outer = handler;
  long long wide = (long long)n << 40 | 5;
  double real = n / 4.0;
  int only_after = n * 11;
  handler = &own;
  switch (setjmp(own)) {
  case 0: return descend(n, real, code);
  case 1: printf("one: %lld %g %d\n", wide, real, only_after); break;
  default:
    handler = outer;
    longjmp(*outer, code + 1);
  }
  handler = outer;
  return only_after;
}

/* Its caller's values must survive a jump that passes over functions which saved them. */
static double busy(int n) {
  int a = n + 1, b = n * 2, c = n - 3, d = n * n;
  double x = n * 0.5, y = n * 0.25;
  for (int i = 0; i < 3; i++) {
    a += protect(i, 0), b += a, c ^= b, d += c;
    x += y, y += a;
  }
  return a + b + c + d + x + y;
}

static void fill_and_leave(int *cell, jmp_buf to) {
  for (int i = 0; i < 10; i++) {
    *cell += i, counter++;
    if (i == 6) longjmp(to, 1);
  }
}

static int memory_is_current(void) {
  static int cell;
  jmp_buf here;
  if (setjmp(here)) return cell * 100 + counter;
  fill_and_leave(&cell, here);
  return -1;
}

static int retries(int most) {
  jmp_buf again, copy;
  volatile int tries = 0;
  setjmp(again);
  memcpy(copy, again, sizeof copy);
  if (++tries < most) longjmp(copy, 1);
  return tries;
}

static int many(int a, int b, int c, int d, int e, int f, int g) {
  sigjmp_buf here;
  int local[3] = {a, b, c};
  if (!sigsetjmp(here, 1)) siglongjmp(here, 2);
  return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + local[1];
}

/* `copy` never changes, though the variable that it was copied from does. */
static int unchanged(int seed) {
  int original = seed + counter, copy[1];
  if (seed) {
    copy[0] = original;
    if (setjmp(top)) return copy[0];
    original = 42;
  }
  counter = original;
  longjmp(top, 1);
}

int main(void) {
  handler = &top;
  printf("%g\n", busy(4));
  if (setjmp(top) == 8) printf("passed on, after %d levels\n", depth_reached);
  else protect(5, 7);
  printf("%d\n", memory_is_current());
  printf("%d %d\n", retries(5), many(1, 2, 3, 4, 5, 6, 7));
  printf("%d\n", unchanged(3));
  return 0;
}
