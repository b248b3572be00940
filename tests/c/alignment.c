/* `_Alignas` and `aligned`, wherever they may stand. */
#include <stdalign.h>
#include <stddef.h>
#include <stdio.h>

#define MISSES(object, bytes) ((int)((size_t)&(object) % (bytes)))

struct member { char tag; _Alignas(16) int value; char last __attribute__((aligned(8))); };
struct __attribute__((aligned(32))) before { char c; };
struct after { short s; } __attribute__((unused, aligned));
typedef int wide_int __attribute__((aligned(16)));
typedef int loose_int __attribute__((aligned(1)));
struct mixed { char c; loose_int loose; wide_int wide; };
typedef struct { char text[3]; } __attribute__((aligned(4))) padded;
typedef struct { char text[3]; } unpadded __attribute__((aligned(4)));

static char gap;
extern _Alignas(512) char declared_first[];
char declared_first[] = "text";
static int plain, __attribute__((aligned(128))) second, third __attribute__((aligned(2 * 32)));
static struct before table[3];

static struct after doubled(int unused, struct after given) {
  given.s = 2 * given.s + MISSES(given, 16);
  return given;
}

static int in_frames(int depth) {
  char odd[5] = {depth};
  alignas(64) char text[] = "abc";
  alignas(struct member) short like = 1;
  struct before typed[2] = {{1}, {2}};
  char *__attribute__((aligned(32))) pointer = odd;
  int misses = MISSES(text, 64) + MISSES(like, 16) + MISSES(typed[1], 32) + MISSES(pointer, 32);
  misses += MISSES((struct before){3}, 32);
  if (depth) misses += in_frames(depth - 1);
  return misses + (*pointer != depth) + (text[2] != 'c') + (typed[like].c != 2);
}

int main(void) {
  printf("%zu %zu %zu\n", sizeof(struct member), offsetof(struct member, value), offsetof(struct member, last));
  printf("%zu %zu %zu\n", sizeof(struct before), sizeof(struct after), alignof(struct member[2]));
  printf("%zu %zu %zu\n", sizeof(struct mixed), offsetof(struct mixed, loose), __alignof__(wide_int));
  printf("%zu %zu %zu\n", sizeof(padded), sizeof(unpadded), alignof(unpadded));
  printf("%d %d %d %d\n", MISSES(declared_first, 512), MISSES(second, 128), MISSES(third, 64), MISSES(table[1], 32));
  struct { unpadded three; char next; } to = {{"ab"}, 'x'}, from = {{"cd"}, 'y'};
  to.three = from.three;
  printf("%s%c %d %d\n", to.three.text, to.next, in_frames(5), doubled(0, (struct after){21}).s);
  return gap + plain;
}
