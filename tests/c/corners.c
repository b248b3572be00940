/* Rare but valid forms of initialisers, layouts, declarations and calls of the library. */
#include <errno.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#if BYTE_ORDER == BIG_ENDIAN
#error stdlib.h should have said otherwise
#endif

/* A union holds the member that was named last, and nothing of any other. */
union pairs { struct { int a, b; } first; struct { int c, d; } second; };
union pairs replaced = {.first.a = 1, .second.d = 2}, added = {.second.c = 3, .second.d = 4};
union { char bytes[4]; int word; } patched = {.word = -1, .bytes[1] = 2};
struct { union pairs inner; } positional = {1, 2, .inner.second.d = 5};

/* Packing overrides the alignment of a member's type, but not the member's own. */
typedef int spaced __attribute__((aligned(8)));
struct __attribute__((packed)) by_type { char tag; spaced value; };
struct __attribute__((packed)) by_member { char tag; int value __attribute__((aligned(2))); };
struct by_field { char tag; int bits : 3 __attribute__((aligned(8))); };

int twice = sizeof (int[]){1, 2} * 2;

/* stdlib.h leaves this name free. */
static int memalign(int n) { return n + 1; }

int (*chosen(which))() int which; { return which ? memalign : abs; }

static void parse(const char *text) {
  char *end;
  errno = 0;
  strtod(text, &end);
  printf("%s %d %d\n", text, (int)(end - text), errno == ERANGE);
}

static void descriptors(void) {
  struct stat status;
  char byte;
  int file = fileno(tmpfile());
  write(file, "hello", 5), lseek(file, 1, SEEK_SET), fstat(file, &status), read(file, &byte, 1);
  printf("%ld %d %c\n", (long)status.st_size, S_ISREG(status.st_mode), byte);
  printf("%d %d %d", close(1000), (int)read(77, &byte, 1), (int)write(-5, "x", 1));
  printf(" %d\n", errno == EBADF);
  printf("%d\n", stat("/no/such/file", &status));
}

int main(void) {
  descriptors();
  printf("%d %d %d %d\n", replaced.second.c, replaced.second.d, added.second.c, added.second.d);
  printf("%x %d %d\n", patched.word, positional.inner.second.c, positional.inner.second.d);
  printf("%zu %zu %zu\n", sizeof(struct by_type), offsetof(struct by_member, value), sizeof(struct by_field));
  printf("%d %d %d\n", twice, chosen(1)(-3), chosen(0)(-3));
  const char *texts[] = {"0xep-9999", "0e5", "1e999", "-INFINITY", "nan(a_1)", "nan(", "0x0p9"};
  for (int i = 0; i < 7; i++) parse(texts[i]);
  /* math.h is not included, but gcc knows what these return. */
  printf("%g %lld\n", fma(2.0, 3.0, 0.5), llround(5e9));
  return 0;
}
