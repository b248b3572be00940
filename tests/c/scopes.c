/* Typedef names that are hidden and uncovered, storage classes, and control flow. */
int printf(const char *, ...);
int later();

typedef int T;
typedef struct node { T T; struct node *next; } Node;
extern int shared;
int shared = 3;

static int hidden_by_parameter(int T) { return T * 2; }

static inline int counter(void) {
  static int calls = 10;
  return calls++;
}

static int copy(char *to, const char *restrict from, register int n) {
  int rounds = (n + 3) / 4;
  switch (n % 4) {
  case 0: do { *to++ = *from++;
  case 3: *to++ = *from++;
  case 2: *to++ = *from++;
  case 1: *to++ = *from++;
          } while (--rounds > 0);
  }
  return to[-1];
}

int main(int argc, char **argv) {
  T total = argc + (argv[argc] == 0);
  {
    T T = 4;
    total += T * total;
    { enum { T = 7 }; total += T; }
  }
  T *pointer = &total;
  for (int T = 0; T < 3; T++)
    if (T) total += T;
  T after_loop = sizeof(T);
  {
    int shared = 100;
    { extern int shared; total += shared; }
    total += shared;
  }
  Node node = {5, &node};
  counter();
  goto T;
  total = 0;
T:
  switch (*pointer) {
  default: total++;
  case 1: if (0) case 2: total = 0; else total += 2;
  }
  char buffer[8];
  _Static_assert(sizeof buffer == 8, "eight");
  printf("%d %d %d %d %s\n", total, after_loop, node.next->T, hidden_by_parameter(counter()), __func__);
  return later(copy(buffer, "abcdefg", 7), 'a');
}

int later(int a, int b) { return a - b; }
