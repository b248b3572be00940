//! Random loops over arrays, which is what `-O3` works hardest on: neighbouring elements, pointers
//! that may or may not overlap, indices that are stepped and copied, small functions and recursion.
//!
//! Some pointers go through a disguise that gives them back unchanged. Each program has one kind,
//! since a single cast can change what the passes assume of all of it.
//!
//! Every index stays within 0 to 15, and every pointer has room for that and a little more.

use crate::generator::Piece;
use fastrand::Rng;

const PRELUDE: &str = r#"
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
const DISGUISES: [&str; 17] = [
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
const ROUTINES: [&str; 9] = [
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
const ALLOCATIONS: [&str; 13] = [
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

const HEAP: &str = r#"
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
const SHORT_LIVES: [&str; 6] = [
    "int *t = zeros(); t[0] = x; t[1] += *p; y += t[0] + t[1]; t[0]++; free(t);",
    "int *t = malloc(8); *t = x; disposer(t); t = calloc(2, 4); y += *t; *t = 9; free(t);",
    "int *t = zeros(), *u; *t = x; free(t); u = zeros(); u[i] += y; x += *u; free(u);",
    "int *t = zeros(); t[1] = x; t = resized(t, 128 + 200 * i); t[1] += *q; y += t[1]; free(t);",
    "int **t = malloc(sizeof *t); *t = q; t = realloc(t, 900); *q += 1; **t *= 3; x += *q; free(t);",
    "struct state *t = boxed(); int *u = t->at; t->at[1] = x; u[1]++; y += t->at[1]; free(u), free(t);",
];

/// `t` points to a `struct table`, and `u` to the same one or another.
const TABLES: &str = r#"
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

/// Places in a table. Those of the second half leave the member that they start from.
const MEMBERS: [&str; 22] = [
    "t->before",
    "t->between",
    "t->between",
    "u->between",
    "t->first[i]",
    "t->first[i + 1]",
    "t->first[19 - m]",
    "t->second[j]",
    "u->second[m]",
    "t->pairs[i].key",
    "t->pairs[m].tag[j & 1]",
    "one.table.second[i]",
    "*(t->first + 20 + m)",
    "(&t->first[m])[20]",
    "(&t->second[m])[-1]",
    "((int *)t)[i + 1]",
    "((int *)t)[21 - m]",
    "((unsigned char *)&t->first)[80 + i]",
    "TABLE_OF(u->second)->between",
    "t->few[i]",
    "t->last[i]",
    "one.room[m]",
];

const KERNELS: usize = 3;

struct Generator {
    rng: Rng,
    /// How many kernels are complete.
    kernels: usize,
    /// In how many of eight places this program has a member of a table.
    members: u8,
}

fn line(text: String) -> Piece {
    Piece::Fixed(text)
}

pub fn generate(seed: u64) -> Piece {
    let mut generator =
        Generator { rng: Rng::with_seed(seed), kernels: 0, members: [0, 1, 6][seed as usize % 3] };
    let disguise = DISGUISES[seed as usize % DISGUISES.len()];
    let mut pieces = vec![
        line(PRELUDE.into()),
        line(HEAP.into()),
        line(TABLES.into()),
        line(disguise.into()),
        line(generator.recursion()),
    ];
    pieces.push(line(generator.restricted()));
    for _ in 0..KERNELS {
        pieces.extend(generator.kernel());
    }
    let [g, h] = [(); 2].map(|()| generator.pick(&ALLOCATIONS));
    pieces.push(line(format!("int main(void) {{\nint *g = {g};\nint *h = {h};")));
    let pointers: &[&str] = match generator.rng.bool() {
        true => &["a", "b", "c", "a + 1", "b + 2", "kept"],
        false => &["g", "g", "h", "h", "h + 1", "kept"],
    };
    for _ in 0..generator.rng.usize(2..6) {
        // A static that may only ever be given the value that it starts with.
        pieces.push(line(generator.pick(&["", "bias = 2;", "if (unknown < 7) bias = 5;"]).into()));
        let call = generator.call(pointers, &["unknown", "4", "limit", "0"]);
        pieces.push(Piece::Removable(vec![line(format!("total += {call};"))]));
    }
    pieces.push(line(r#"for (int i = 0; i < 32; i++) printf("%d %d\n", g[i], h[i]);"#.into()));
    pieces.push(line(r#"printf("%d %d\n", sum_of(&one.table), sum_of(&two.table));"#.into()));
    pieces.push(line("return show();\n}".into()));
    Piece::Removable(pieces)
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn recursion(&mut self) -> String {
        let step = self.pick(&[
            "n + recur(p, n - 1)",
            "recur(p, n - 1) - p[n]",
            "recur(p, n - 1) * (n + 2)",
            "n - recur(p, n - 1)",
            "recur(p, n - 1) + recur(p, n - 2) + 1",
            "(n & 1 ? p[n] ^ recur(p, n - 1) : 3 + recur(p, n - 1))",
            "(p[n]++, recur(p, n - 1) + 2)",
        ]);
        format!("static int recur(int *p, int n) {{ return n <= 0 ? p[0] : {step}; }}")
    }

    /// A function whose parameters are `restrict`. It reaches `p`'s bytes in many ways, all based on `p`.
    fn restricted(&mut self) -> String {
        let places = [
            "*p",
            "*p",
            "p[i]",
            "*q",
            "q[i]",
            "q[i + 1]",
            "*v",
            "v[i]",
            "*held",
            "*box[n & 1]",
            "*other",
            "*same_as(p)",
            "other[p - start]",
            "*(i & 1 ? p : q)",
        ];
        let mut body = String::new();
        for _ in 0..self.rng.usize(2..5) {
            body += &format!("{} += {} + 1; ", self.pick(&places), self.pick(&places));
        }
        let call =
            self.pick(&["", "", "bump(p, 1);", "actions[0](q, 1);", "if (unknown) bump(held, 2);"]);
        let leak = self.pick(&["p", "q", "other"]);
        let result = self.pick(&["*p", "n ? apart(q, p, other, n - 1) : *q"]);
        format!(
            "static int *held;
             static int *same_as(int *p) {{ return p; }}
             static int apart(int *restrict p, int *restrict q, int *other, int n) {{
               int *start = p, *v = {}, *box[2] = {{other, {}}};
               held = {leak};
               for (int i = 0; i < n; i++) {{ {body}{call} }}
               return {result};
             }}",
            self.pick(&["p", "q + 1", "n & 1 ? p : other"]),
            self.pick(&["p", "other"]),
        )
    }

    fn call(&mut self, pointers: &[&'static str], counts: &[&'static str]) -> String {
        let (p, q, n) = (self.pick(pointers), self.pick(pointers), self.pick(counts));
        let (maybe, callee) = (self.pick(&["0", "0", "c + 5"]), self.rng.usize(..self.kernels));
        format!("kernel{callee}({p}, {q}, {maybe}, {n})")
    }

    fn kernel(&mut self) -> Vec<Piece> {
        let mut pieces = vec![
            line(format!(
                "static int kernel{}(int *p, int *q, int *maybe, int n) {{",
                self.kernels
            )),
            line(
                "int x = 1, y = n, i = 0, j = 1, m = 0, own[20] = {4, 5}, small[4] = {n, 2};"
                    .into(),
            ),
            line(format!(
                "struct table *t = {}, *u = {};",
                self.pick(&["&one.table", "unknown ? &one.table : &two.table"]),
                self.pick(&["t", "&two.table", "n & 1 ? t : &two.table"])
            )),
            line("union parts parts = {n};".into()),
            line("struct mixed mixed = {n}; struct three three = {{n, 1}};".into()),
            line(format!(
                "struct state local = {{n, 0, {{0}}, q}}, *s = {};",
                self.pick(&["&local", "&shared"])
            )),
            line(format!(
                "int *r = {}, *w = p;",
                self.pick(&[
                    "own",
                    "p",
                    "q",
                    "a",
                    "s->at",
                    "HIDDEN(own)",
                    "HIDDEN(p)",
                    "HIDDEN(b)"
                ])
            )),
        ];
        for _ in 0..self.rng.usize(1..4) {
            pieces.push(self.a_loop("i", true));
            pieces.push(self.statement(false));
        }
        // A last store, where those to the frame are dead.
        let last = format!("HIDDEN({})[1] = x;", self.pick(&["p", "b", "own"]));
        pieces.push(Piece::Removable(vec![line(last)]));
        pieces.push(line(
            "y += mixed.tag + (int)(mixed.f + mixed.d[0] + mixed.d[1]) + mixed.s;".into(),
        ));
        pieces.push(line(
            "y += three.at[0] + three.at[2] + texts[0].at[1] + texts[0].at[130];".into(),
        ));
        pieces.push(line("return x + y + local.sum + own[2] + small[1] + parts.whole;\n}".into()));
        self.kernels += 1;
        pieces
    }

    fn a_loop(&mut self, counter: &str, may_nest: bool) -> Piece {
        let bound = self.pick(&["n", "n", "limit", "3", "4"]);
        let header = match self.rng.u8(..6) {
            0 => format!("for ({counter} = {bound}; {counter} > 0; {counter}--) {{"),
            1 => format!("for ({counter} = 0; {counter} < {bound}; {counter} += 2) {{"),
            2 if may_nest => {
                format!("for ({counter} = 0, w = p; {counter} < {bound}; {counter}++, w++) {{")
            }
            _ => format!("for ({counter} = 0; {counter} < {bound}; {counter}++) {{"),
        };
        let mut pieces = vec![line(header)];
        for _ in 0..self.rng.usize(1..5) {
            let nests = may_nest && self.rng.u8(..5) == 0;
            pieces.push(if nests { self.a_loop("j", false) } else { self.statement(true) });
        }
        pieces.push(line("}".into()));
        Piece::Removable(pieces)
    }

    fn place(&mut self) -> String {
        if self.rng.u8(..8) < self.members {
            return self.pick(&MEMBERS).into();
        }
        if self.rng.u8(..4) == 0 {
            let fixed = [
                "*p",
                "*q",
                "*w",
                "w[1]",
                "s->sum",
                "s->half",
                "*s->at",
                "*kept",
                "total",
                "small[i & 3]",
            ];
            let narrow =
                ["parts.bytes[1]", "parts.halves[1]", "parts.whole", "((unsigned char *)p)[i + 1]"];
            return self.pick(&[&fixed[..], &narrow].concat()).into();
        }
        let array = self.pick(&["p", "p", "p", "q", "a", "r", "r", "b", "HIDDEN(b)"]);
        format!(
            "{array}[{}]",
            self.pick(&["i", "i", "i + 1", "i + 2", "j", "j + 1", "m", "2", "cursor & 15"])
        )
    }

    fn value(&mut self) -> String {
        match self.rng.u8(..8) {
            0 | 1 => self
                .pick(&["x", "y", "i", "3", "bias", "table[i]", "never_written[j]", "peek(p + i)"])
                .into(),
            2 | 3 => format!("({} {} {})", self.place(), self.pick(&["+", "-", "^"]), self.place()),
            _ => self.place(),
        }
    }

    /// Structures and bytes that are copied or filled, at any alignment.
    fn block_copy(&mut self) -> String {
        let bytes = self.pick(&["1", "2", "3", "4", "7", "8", "13", "n & 7"]);
        let mut start = || {
            let array = self.pick(&["p", "q", "a", "r", "own"]);
            format!("(char *){array} + {}", self.pick(&["0", "1", "4", "i", "4 * j + 2"]))
        };
        let (to, from) = (start(), start());
        match self.rng.u8(..8) {
            0 => format!("memmove({to}, {from}, {bytes});"),
            1 => format!("memset({to}, {}, {bytes});", self.pick(&["0", "x", "-2"])),
            2 => format!("memcpy({}, {from}, 4);", self.pick(&["&x", "&parts", "small + 1"])),
            3 => format!("y += *(char *)memcpy({to}, small, {});", self.pick(&["3", "4", "8"])),
            _ => self
                .pick(&[
                    "mixed = mix(mixed, x);",
                    "mixed = mixtures[i & 1];",
                    "mixtures[x & 1] = mix(mixed, y);",
                    "memset(&mixed, 0, sizeof mixed);",
                    "memcpy(&mixed, mixtures + (j & 1), sizeof mixed);",
                    "three = turn(three);",
                    "three = threes[i & 3];",
                    "threes[x & 3] = turn(threes[1]);",
                    "texts[0] = texts[x & 1];",
                    "y += wide(n, x) >> 29;",
                    // The bits of a signalling NaN must come through a copy.
                    "struct mixed u = {0}, v = {0}; int bits = 0x7f800001 + i; memcpy(&u.f, &bits, 4);
                     for (int t = 0; t < n; t++) v = u;
                     memcpy(&bits, &v.f, 4); y ^= bits;",
                ])
                .into(),
        }
    }

    /// Bytes or halves that lie side by side, in straight code or in a loop. Two arrays may be one.
    fn narrow_accesses(&mut self) -> String {
        let ty = self.pick(&["unsigned char", "signed char", "short", "unsigned short"]);
        let has_loop = self.rng.u8(..4) > 0;
        let arrays = [(); 2].map(|()| self.pick(&["p", "q", "a", "b", "c", "own", "r"]));
        let mut body = String::new();
        for _ in 0..self.rng.usize(1..if has_loop { 4 } else { 9 }) {
            let mut element = || {
                let array = arrays[self.rng.usize(..2)];
                let offset =
                    self.pick(&["0", "0", "0", "1", "1", "2", "3", "9", "17", "m * (n & 1)"]);
                format!("(({ty} *){array})[t + {offset}]")
            };
            let (one, other) = (element(), element());
            body += &match self.rng.u8(..if has_loop { 9 } else { 5 }) {
                0 | 1 => format!("y = 3 * y + {one};"),
                2 | 3 => format!("{one} = {};", self.pick(&["0", "-3", "t", "y"])),
                4 | 5 => format!("{one} {}= {other};", self.pick(&["", "^"])),
                6 => format!("if ({} == 5) break;", self.pick(&["t", "(y & 7)"])),
                7 => format!("if (y & 2) {};", self.pick(&["continue", "x++"])),
                _ => format!("if (t & 1) {one} = x;"),
            };
        }
        let bound = self.pick(&["n", "unknown + 2", "j"]);
        match has_loop {
            true => format!("for (int t = 0, end = {bound}; t < end; t++) {{ {body} }}"),
            false => format!("int t = {bound}; {body}"),
        }
    }

    fn statement(&mut self, is_in_loop: bool) -> Piece {
        let (place, value) = (self.place(), self.value());
        let action = match self.rng.u8(..40) {
            0..=4 => format!("{} += {value};", self.pick(&["x", "y"])),
            5..=8 => format!("{place} = {value};"),
            9..=12 => format!("{place} {}= {value};", self.pick(&["+", "^"])),
            13 | 14 => format!("m = {};", self.pick(&["i", "j", "i + 1", "0", "(m + 1) & 7"])),
            15 => format!("swap(p + {}, {} + m);", self.pick(&["i", "j"]), self.pick(&["p", "q"])),
            16 => format!(
                "{}({}, {value});",
                self.pick(&["bump", "actions[x & 1]"]),
                self.pick(&["q", "&x", "own + 2"])
            ),
            17 => self
                .pick(&["x += next();", "keep(a + 1);", "note(s, x);", "r = q;", "local.at = p;"])
                .into(),
            18 => format!(
                "if (maybe) {};",
                self.pick(&["x += *maybe", "*maybe += x", "maybe[i] = x"])
            ),
            19 => "{ int t = recur(p, n & 3); y += t; }".into(),
            20 => "if (x == 77) exit(show());".into(),
            21 if is_in_loop => format!("if ({place} == 5) {};", self.pick(&["break", "continue"])),
            22 if self.kernels > 0 => {
                format!("{{ int t = {}; x += t; }}", self.call(&["p", "q", "b"], &["2", "n & 3"]))
            }
            23 => format!("printf(\"%d\\n\", {value});"),
            24 => self.pick(&ROUTINES).into(),
            25 => self.pick(&SHORT_LIVES).into(),
            26 => "memset(&t->first[19 - m], x, 40);".into(),
            // The promise does not reach from one call to the next, which has the arrays exchanged.
            27 => "{ int got = apart(p + 8 * (i & 1), p + 8 - 8 * (i & 1), own + 10, n & 3); y += got; }".into(),
            28..=31 => self.block_copy(),
            32..=37 => self.narrow_accesses(),
            _ => format!("x = {place};"),
        };
        let guard = match self.rng.u8(..3) {
            0 => {
                format!("if ({} {} {}) ", self.place(), self.pick(&["<", ">", "=="]), self.value())
            }
            _ => String::new(),
        };
        Piece::Removable(vec![line(format!("{guard}{{ {action} }}"))])
    }
}
