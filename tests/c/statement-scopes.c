/* A statement that tests something is a scope, and so is each statement that it controls. */
#include <stdio.h>
enum { N = 1 };
typedef short T;
struct tag { char bytes[3]; };
int main(void) {
  if (sizeof(enum { N = 2 })) printf("%d", N);
  printf("%d", N);
  if (N == 2) (void)sizeof(enum { N = 3 }); else printf("%d", N);
  while (sizeof(enum { N = 4 }) == 0) {}
  printf("%d", N);
  do printf("%d", N); while (sizeof(enum { N = 5 }) == 0);
  do (void)sizeof(enum { N = 6 }); while (printf("%d", N) == 0);
  switch (sizeof(enum { N = 7 })) default: printf("%d", N);
  for (int i = 0; i < 1; i++, printf("%d", N)) (void)sizeof(enum { N = 8 });
  printf("%d\n", N);

  if (sizeof(struct tag { char bytes[9]; })) printf("%d ", (int)sizeof(struct tag));
  printf("%d\n", (int)sizeof(struct tag));

  /* The parser must know too, since `T` is a type only where no constant hides it. */
  if (sizeof(enum { T = 3 })) printf("%d ", T * 2);
  T first = 1;
  if (!first) (void)sizeof(enum { T }); else printf("%d ", (T)65537);
  do (void)sizeof(enum { T }); while ((T)65536);
  while (!sizeof(enum { T })) {}
  T second = 2;
  printf("%d\n", first + second);
  return 0;
}
