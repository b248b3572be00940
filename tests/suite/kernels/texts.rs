//! The fixed C that the random kernels are put together from.

pub const PRELUDE: &str = r#"
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef __SIZE_TYPE__ word;
union pun { word bits; int *pointer; };
struct state { int sum; short half; unsigned char bytes[2]; int *at; char name[4]; };
union parts { int whole; short halves[2]; signed char bytes[4]; };
static int a[32] = {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8}, b[32] = {2, 7, 1, 8, 2, 8}, c[32];
static const int table[20] = {5, 0, -3, 7, 11, 2, 2, 9};
static int never_written[20] = {1, 2, 3}, limit = 9, bias = 2, cursor, total, *kept = c + 2;
static struct state shared = {1, 2, {3, 4}, b + 3};
volatile int unknown = 7;
static int peek(const int *p) { return p[1]; }
static void bump(int *p, int by) { *p += by; }
static void swap(int *p, int *q) { int t = *p; *p = *q; *q = t; }
static int next(void) { return a[cursor++ & 15]; }
static void keep(int *p) { kept = p; }
static void note(struct state *s, int x) { s->sum += x; s->bytes[x & 1] = x; }
static int show(void) {
  for (int i = 0; i < 32; i++) printf("%d %d %d\n", a[i], b[i], c[i]);
  printf("%d %d %d %d %d\n", total, cursor, shared.sum, shared.half, shared.bytes[0] + shared.bytes[1]);
  return total & 63;
}
static void skip(int *p, int by) { *p += next() + by; }
static void relay(int *p, int by) { static void (*volatile onward)(int *, int) = skip; onward(p, by + total); }
static void (*const actions[2])(int *, int) = {bump, relay};
void *memcpy(void *, const void *, word), *memmove(void *, const void *, word), *memset(void *, int, word);
struct mixed { char tag; float f; double d[2]; short s; };
struct three { unsigned char at[3]; };
struct long_text { char at[131]; };
static struct mixed mixtures[2] = {{1, 2.5f, {3, 4}, 5}};
static struct three threes[4] = {{{1, 2, 3}}, {{4, 5, 6}}};
static struct long_text texts[2] = {{"abc"}, {{[128] = 7, 8, 9}}};
static struct mixed mix(struct mixed m, int x) { m.d[x & 1] += x & 7; m.f = x & 15; m.s ^= x; return m; }
static struct three turn(struct three t) { return (struct three){{t.at[1], t.at[2], t.at[0] + 1}}; }
static long long wide(int n, long long sum) { return n <= 0 ? sum : n & 1 ? wide(n - 1, sum * 65599) : wide(n - 1, sum + n); }
"#;

/// Definitions of `HIDDEN(p)`. It is used where the local array `small` is in scope.
pub const DISGUISES: [&str; 17] = [
    "#define HIDDEN(p) (p)",
    // Relative to a local, and to a static.
    "#define HIDDEN(p) ((int *)((word)small + ((word)(p) - (word)small)))",
    "#define HIDDEN(p) ((int *)((word)c + ((word)(p) - (word)c)))",
    // Just past another object, if that is where it lies.
    "#define HIDDEN(p) ((word)a + sizeof a == (word)(p) ? (int *)((word)a + sizeof a) : (p))",
    "#define HIDDEN(p) ((int *)(((word)(p) ^ (word)a) ^ (word)a))",
    // Relative, and back through a union.
    "#define HIDDEN(p) ((union pun){(word)small + ((word)(p) - (word)small)}).pointer",
    // Tagged, and in two halves.
    "#define HIDDEN(p) ((int *)(((word)(p) | (unknown & 3)) & ~(word)3))",
    "#define HIDDEN(p) ((int *)((word)(p) >> 12 << 12 | (word)(p) % 4096))",
    // A distance that is added to a pointer, which is a local's or a constant's.
    "#define HIDDEN(p) ((int *)((char *)small + ((word)(p) - (word)small)))",
    "#define HIDDEN(p) ((int *)((char *)table + ((word)(p) - (word)table)))",
    // Only a number is cast, to a pointer that is never followed.
    "#define HIDDEN(p) (unknown ? (p) : (int *)(word)unknown)",
    // The others have no cast at all. Most objects escape by any disguise, so some programs have none.
    "#define HIDDEN(p) (p)",
    "#define HIDDEN(p) (unknown ? (p) : 0)",
    "#define FOUR(n) n, n + 1, n + 2, n + 3
     #define SIXTEEN(n) FOUR(n), FOUR(n + 4), FOUR(n + 8), FOUR(n + 12)
     #define QUARTER(n) SIXTEEN(n), SIXTEEN(n + 16), SIXTEEN(n + 32), SIXTEEN(n + 48)
     static const unsigned char same[256] = {QUARTER(0), QUARTER(64), QUARTER(128), QUARTER(192)};
     static int *HIDDEN(int *p) {
       int *q = c;
       for (int i = 0; i < sizeof p; i++) ((unsigned char *)&q)[i] = same[((unsigned char *)&p)[i]];
       return q;
     }",
    "static int *HIDDEN(int *p) {
       union pun from = {.pointer = p}, to = {.pointer = c};
       if (p == c) return to.pointer;
       to.bits = 0;
       for (word bit = 1; bit; bit *= 2) if (from.bits & bit) to.bits += bit;
       return to.pointer;
     }",
    "static int *HIDDEN(int *p) {
       union pun it = {.pointer = p};
       word high = it.bits / 1000, low = it.bits % 1000;
       it.bits = high * 1000 + low;
       return unknown ? it.pointer : c;
     }",
    r#"static int *HIDDEN(int *p) {
       static char text[32];
       union pun it = {0};
       sprintf(text, "%p", (void *)p);
       for (char *digit = text + 2; *digit; digit++)
         for (int value = 0; value < 16; value++)
           if (*digit == "0123456789abcdef"[value]) it.bits = 16 * it.bits + value;
       return unknown ? it.pointer : c;
     }"#,
];

/// Calls of routines, each of which reads or writes only some of memory.
pub const ROUTINES: [&str; 9] = [
    r#"putc('a' + (*p & 15), stdout);"#,
    r#"fprintf(stdout, "%d\n", *q);"#,
    r#"fprintf(stdout, "%d%n\n", x, p + 1);"#,
    r#"fprintf(stdout, unknown ? "ab%n\n" : "\n", q);"#,
    r#"sscanf("12 34", "%d %d", r + i, &s->sum);"#,
    r#"snprintf((char *)q, 4, "%d", x);"#,
    r#"sprintf(s->name, "%d", i); s->name[0]++; fputs(s->name, stdout); s->name[0] = 0;"#,
    r#"errno = 0; fopen("no/such/file", "r"); x += errno;"#,
    r#"int *e = &errno; *e = y & 1; x += *e; remove("no/such/file"); x += *e;"#,
];

/// Ways to get 32 `int`s of zeros. The last few keep another pointer to the block, or to its neighbour.
pub const ALLOCATIONS: [&str; 13] = [
    "calloc(32, 4)",
    "memset(malloc(128), 0, 128)",
    "memset(aligned_alloc(64, 128), 0, 128)",
    "zeros()",
    "zeros()",
    "resized(zeros(), 5000)",
    "resized(calloc(400, 4), 128)",
    "boxed()->at",
    "(*allocator)(32, 4)",
    "remembered()",
    "looped()->at",
    "from_pool()",
    "once()",
];

pub const HEAP: &str = r#"
static int *zeros(void) { int *p = malloc(128); if (!p) exit(1); for (int i = 0; i < 32; i++) p[i] = 0; return p; }
static int *resized(int *p, word bytes) { p = realloc(p, bytes); if (!p) exit(1); return p; }
static struct state *boxed(void) { struct state *s = calloc(1, sizeof *s); s->at = zeros(); return s; }
static void *(*volatile allocator)(word, word) = calloc;
static void (*volatile disposer)(void *) = free;
static int *remembered(void) { int *p = zeros(); keep(p); return p; }
static struct state *looped(void) { struct state *s = calloc(12, sizeof *s); return s->at = (int *)(s + 1), s; }
static int *from_pool(void) { static int *pool, used; if (!pool) pool = calloc(64, 4); return pool + used++ % 4; }
static int *once(void) { static int *only; return only ? only : (only = zeros()); }
"#;

/// Each uses a block for a moment, so the same memory is soon another's.
pub const SHORT_LIVES: [&str; 6] = [
    "int *t = zeros(); t[0] = x; t[1] += *p; y += t[0] + t[1]; t[0]++; free(t);",
    "int *t = malloc(8); *t = x; disposer(t); t = calloc(2, 4); y += *t; *t = 9; free(t);",
    "int *t = zeros(), *u; *t = x; free(t); u = zeros(); u[i] += y; x += *u; free(u);",
    "int *t = zeros(); t[1] = x; t = resized(t, 128 + 200 * i); t[1] += *q; y += t[1]; free(t);",
    "int **t = malloc(sizeof *t); *t = q; t = realloc(t, 900); *q += 1; **t *= 3; x += *q; free(t);",
    "struct state *t = boxed(); int *u = t->at; t->at[1] = x; u[1]++; y += t->at[1]; free(u), free(t);",
];

/// `t` points to a `struct table`, and `u` to the same one or another.
pub const TABLES: &str = r#"
#include <stddef.h>
struct table {
  int before, first[20], between, second[20];
  struct { short key; char tag[2]; } pairs[20];
  union { int few[2]; int many[20]; };
  int last[1];
};
static struct { struct table table; int room[20]; } one, two;
#define TABLE_OF(p) ((struct table *)((char *)(p) - offsetof(struct table, second)))
static int sum_of(const struct table *t) {
  int sum = t->before + 3 * t->between;
  for (int i = 0; i < 20; i++) sum = 7 * sum + t->first[i] - t->second[i] + t->pairs[i].key + t->pairs[i].tag[1] + t->many[i];
  return sum;
}
"#;
