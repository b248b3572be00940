/* Pointers in every unit, structures, unions and initialisers. */
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

struct bytes { char a, b, c; };
struct halves { short a; char b; };
struct mixed { char tag; int value; struct bytes inner[2]; struct halves last; };
struct anonymous { int kind; union { int number; struct { short low, high; }; }; };
struct flexible { int count; short items[]; };
struct large { int words[50]; char tail[3]; };

static int grid[3][4] = {{1, 2}, 3, 4, 5, 6, [2][2] = 7, 8};
static struct mixed table[] = {{'x', 1, {1}}, [2] = {.inner[1].b = 9, 10, .value = -4}};
static char text[] = "hello", exact[2] = "hi", rows[2][4] = {"ab", {'c', 'd'}};
static int *middle = &grid[1][2], (*row)[4] = grid + 2;
static const char *names[] = {"zero", text + 1, &rows[1][0], 0};
static short *half = &table[2].last.a;
static int *literal = (int[]){4, 5, 6};
int tentative[2], tentative[2];

static struct bytes rotate(struct bytes in) {
  char first = in.a;
  in.a = in.b, in.b = in.c, in.c = first;
  return in;
}

static struct large doubled(struct large in, int at) {
  in.words[at] *= 2;
  in.tail[2]++;
  return in;
}

static int sum(int n, int values[][4]) { return n ? values[n - 1][1] + sum(n - 1, values) : 0; }

int main(void) {
  printf("%zu %zu %zu %zu %zu\n", sizeof(struct bytes), sizeof(struct halves), sizeof table, sizeof(struct flexible), _Alignof(struct halves));
  printf("%zu %zu\n", offsetof(struct mixed, inner[1].c), offsetof(struct anonymous, high));
  printf("%d %d %d %d %d\n", *middle, (*row)[3], sum(3, grid), table[2].inner[1].c, literal[2] + tentative[1]);
  printf("%s %s %s %c %d\n", names[0], names[1], names[2], exact[1], *half);

  struct bytes three[5] = {1, 2, 3, 4, 5, 6, [4] = {7, 8, 9}}, *last = three + 4;
  three[1] = three[2] = rotate(rotate(*last));
  printf("%d %d %d %d\n", (int)(last - three), three[1].a, last[-2].c, (1 ? three[0] : *last).b + rotate(*three).a);

  struct anonymous value = {.number = 0x00020001};
  unsigned char *raw = (unsigned char *)&value.number;
  raw[3] = 0xff;
  printf("%d %d %d\n", value.low, value.high, (int)((char *)&value.high - (char *)&value));

  int words[4] = {0x04030201, 0x08070605};
  for (int i = 0; i < 4; i++) printf("%x ", ((uint16_t *)words)[i] + ((char *)(words + 1))[i - 2]);
  void *any = &words[2];
  printf("%d %d %d\n", (int)((uintptr_t)any - (uintptr_t)words), (int *)any > words, (int)(intptr_t)(int *)(intptr_t)-1);

  struct large big = {{[49] = 21}, "ab"}, bigger = doubled(big, 49);
  printf("%d %d %d %d\n", big.words[49], bigger.words[49], bigger.tail[2], bigger.words[3]);

  int storage[4] = {2};
  struct flexible *list = (struct flexible *)storage;
  for (int i = 0; i < list->count; i++) list->items[i] = i - 5;
  int *cursor = grid[0], **handle = &cursor;
  *(*handle)++ += 10;
  printf("%d %d %d\n", list->items[1], cursor[-1], 2[cursor]);
  return ((struct halves){3, 4}).b;
}
