//! Random loops over arrays, which is what `-O3` works hardest on: neighbouring elements, pointers
//! that may or may not overlap, indices that are stepped and copied, small functions and recursion.
//!
//! Some pointers go through a disguise that gives them back unchanged. Each program has one kind,
//! since a single cast can change what the passes assume of all of it.
//!
//! Every index stays within 0 to 15, and every pointer has room for that and a little more.

mod texts;

use crate::generator::Piece;
use fastrand::Rng;
use texts::{ALLOCATIONS, DISGUISES, HEAP, PRELUDE, ROUTINES, SHORT_LIVES, TABLES};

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
