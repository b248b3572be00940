//! Random C programs whose behaviour is defined under `-fwrapv`, on 32 and 64 bits alike.
//!
//! Expressions have no effects, divisors and shift counts are made safe, indices are masked, and
//! every loop and call is bounded. Removing any statement leaves another such program.

macro_rules! line {
    ($($format:tt)*) => { Piece::Fixed(format!($($format)*)) };
}

mod control;
mod numbers;
mod pointers;

use fastrand::Rng;
use std::fmt::{self, Display, Formatter};

const TYPES: [&str; 12] = [
    "int",
    "int",
    "int",
    "unsigned",
    "unsigned",
    "short",
    "unsigned short",
    "signed char",
    "unsigned char",
    "_Bool",
    "long long",
    "unsigned long long",
];
const STATICS: usize = 6;
const MAX_DEPTH: usize = 3;

/// Lines of C, some of which can be removed.
#[derive(Clone)]
pub enum Piece {
    Fixed(String),
    Removable(Vec<Piece>),
}

impl Display for Piece {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Fixed(line) => writeln!(f, "{line}"),
            Self::Removable(pieces) => pieces.iter().try_for_each(|piece| piece.fmt(f)),
        }
    }
}

/// `functions` functions of about `statements` statements each, and a `main` that prints the state.
pub fn generate(seed: u64, functions: usize, statements: usize) -> Piece {
    let mut generator = Generator {
        rng: Rng::with_seed(seed),
        signatures: Vec::new(),
        scalars: Vec::new(),
        reals: Vec::new(),
        names: 0,
        budget: 0,
    };
    let mut pieces = generator.globals();
    (0..functions).for_each(|_| pieces.extend(generator.function(statements)));
    pieces.extend(generator.main());
    Piece::Removable(pieces)
}

struct Generator {
    rng: Rng,
    /// For each function, whether each parameter is a float.
    signatures: Vec<Vec<bool>>,
    /// The assignable integers in scope.
    scalars: Vec<String>,
    reals: Vec<String>,
    names: usize,
    /// How many more statements the function should get.
    budget: usize,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn globals(&mut self) -> Vec<Piece> {
        let mut pieces = vec![
            line!("int printf(const char *, ...);"),
            line!("void exit(int);"),
            line!("struct record {{ int whole; short half; unsigned char bytes[2]; }};"),
            line!("static struct record records[2] = {{{{1, 2, {{3, 4}}}}, {{5}}}};"),
            line!(
                "static int words[8] = {{3, 1, 4, 1, 5}}, aliased = 7, *alias = &aliased, calls_left = 150;"
            ),
            line!("static signed char bytes[8] = \"quadc\";"),
            line!("static const unsigned short table[4] = {{9, 65535, 0, 300}};"),
        ];
        pieces.extend(
            [control::PRELUDE, pointers::PRELUDE, numbers::PRELUDE]
                .map(|it| Piece::Fixed(it.into())),
        );
        for number in 0..STATICS {
            pieces.push(line!("static {} g{number} = {};", self.pick(&TYPES), self.constant()));
        }
        pieces
    }

    fn function(&mut self, statements: usize) -> Vec<Piece> {
        self.scalars = (0..STATICS).map(|number| format!("g{number}")).collect();
        self.reals = numbers::STATICS.map(String::from).into();
        let are_real: Vec<bool> =
            (0..self.rng.usize(1..9)).map(|nth| nth > 0 && self.rng.u8(..3) == 0).collect();
        let params: Vec<String> = are_real.iter().map(|_| self.fresh("p")).collect();
        let mut declared = Vec::new();
        for (name, &is_real) in params.iter().zip(&are_real) {
            declared.push(format!(
                "{} {name}",
                if is_real { self.real_type() } else { self.pick(&TYPES) }
            ));
            if is_real { &mut self.reals } else { &mut self.scalars }.push(name.clone());
        }
        let (result, number, declared) =
            (self.pick(&TYPES), self.signatures.len(), declared.join(", "));
        let mut pieces = vec![
            line!("{result} f{number}({declared}), (*to_f{number})({declared}) = f{number};"),
            line!("{result} f{number}({declared}) {{"),
            line!(
                "int fuel = 6, own[4] = {{{}, 2}}, *near = {};",
                params[0],
                self.pick(&["&aliased", "words + 2", "&records[1].whole", "own + 1", "alias"])
            ),
            line!("int **handle = {};", self.pick(&["&alias", "&alias", "slots + 3", "&near"])),
            line!("struct record local = records[{} & 1];", params[0]),
        ];
        self.signatures.push(are_real);
        for _ in 0..self.rng.usize(..6) {
            let (ty, name, value) = (self.real_type(), self.fresh("r"), self.real());
            pieces.push(line!("{ty} {name} = {value} / 2;"));
            self.reals.push(name);
        }
        (0..self.rng.usize(2..12)).for_each(|_| pieces.push(self.declaration()));
        self.budget = statements;
        while self.budget > 0 {
            pieces.push(self.statement(0, false));
        }
        let all = self.scalars[STATICS..].join(" + ");
        pieces.push(line!("reals[3] = ({}) / 16;", self.reals.join(" + ")));
        pieces.extend([line!("return {all} + local.half + own[1];"), line!("}}")]);
        pieces
    }

    fn main(&mut self) -> Vec<Piece> {
        self.scalars = (0..STATICS).map(|number| format!("g{number}")).collect();
        let mut pieces = vec![line!("int main(void) {{"), line!("set_up();")];
        for callee in (0..self.signatures.len()).rev() {
            let args: Vec<String> = self.signatures[callee]
                .clone()
                .into_iter()
                .map(|is_real| if is_real { self.real_constant().into() } else { self.constant() })
                .collect();
            pieces.push(Piece::Removable(vec![line!(
                "printf(\"%lld\\n\", (long long)f{callee}({}));",
                args.join(", ")
            )]));
        }
        pieces.extend(
            self.scalars.iter().map(|name| line!("printf(\"%lld\\n\", (long long){name});")),
        );
        pieces.extend([
            line!("for (int i = 0; i < 8; i++) printf(\"%d %d\\n\", words[i], bytes[i]);"),
            line!("for (int i = 0; i < 2; i++) printf(\"%d %d %d\\n\", records[i].whole, records[i].half, records[i].bytes[i]);"),
            line!("print_heap(), print_numbers();"),
            line!("return aliased & 63;"),
            line!("}}"),
        ]);
        pieces
    }

    fn declaration(&mut self) -> Piece {
        let (ty, name, value) = (self.pick(&TYPES), self.fresh("v"), self.expression(1));
        self.scalars.push(name.clone());
        line!("{ty} {name} = {value};")
    }

    fn constant(&mut self) -> String {
        match self.rng.u8(..4) {
            0 => self
                .pick(&[
                    "0",
                    "1",
                    "-1",
                    "255",
                    "65536",
                    "2147483647",
                    "0x80000000u",
                    "-128",
                    "0x123456789a",
                ])
                .into(),
            _ => self.rng.i32(0..40).to_string(),
        }
    }

    fn scalar(&mut self) -> String {
        self.scalars[self.rng.usize(..self.scalars.len())].clone()
    }

    fn index(&mut self, length: usize) -> String {
        if self.rng.bool() {
            self.rng.usize(..length).to_string()
        } else {
            format!("{} & {}", self.scalar(), length - 1)
        }
    }

    fn lvalue(&mut self) -> String {
        match self.rng.u8(..24) {
            0 | 1 => format!("words[{}]", self.index(8)),
            2 => format!("bytes[{}]", self.index(8)),
            3 => format!("own[{}]", self.index(4)),
            4 => {
                format!("records[{}].{}", self.index(2), self.pick(&["whole", "half", "bytes[1]"]))
            }
            5 => self.pick(&["local.whole", "local.half", "local.bytes[0]"]).into(),
            6 => self.pick(&["*near", "*alias", "aliased", "((unsigned char *)near)[1]"]).into(),
            7 | 8 => self.lvalue_behind_pointers(),
            9 => self.bit_field(),
            _ => self.scalar(),
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 {
            return match self.rng.u8(..12) {
                0 | 1 => self.constant(),
                2 => format!("table[{}]", self.index(4)),
                3 if self.rng.bool() => self.fact_about_pointers(),
                4 if self.rng.bool() => self.fact_about_reals(),
                _ => self.lvalue(),
            };
        }
        let other_depth = self.rng.usize(..depth);
        let (a, b) = (self.expression(depth - 1), self.expression(other_depth));
        match self.rng.u8(..16) {
            0 => format!("({a} {} (({b} & 15) + 1))", self.pick(&["/", "%"])),
            1 => format!("((unsigned){a} << ({b} & 31))"),
            2 => format!("({a} >> ({b} & 31))"),
            3 => format!("({} ? {a} : {b})", self.condition()),
            7 if self.rng.bool() => {
                format!("((unsigned long long){a} {} ({b} & 63))", self.pick(&["<<", ">>"]))
            }
            8 if self.rng.u8(..3) == 0 => {
                let builtin =
                    self.pick(&["popcount", "clzll", "ctz", "ffsll", "bswap32", "parityll"]);
                format!("__builtin_{builtin}({a} | 64)")
            }
            4 => format!("({}){a}", self.pick(&TYPES)),
            5 => format!("{}({a})", self.pick(&["-", "~", "!"])),
            6 => format!("({a} {} {b})", self.pick(&["<", "==", ">=", "!=", "&&", "||"])),
            _ => format!("({a} {} {b})", self.pick(&["+", "+", "-", "*", "^", "&", "|"])),
        }
    }

    fn condition(&mut self) -> String {
        format!(
            "({} {} {})",
            self.expression(0),
            self.pick(&["<", "<=", ">", "==", "!=", "&"]),
            self.expression(0)
        )
    }

    /// Any function so far, this one included. `calls_left` ends recursion.
    fn call(&mut self) -> String {
        let callee = self.signatures.len() - 1 - self.rng.usize(..self.signatures.len().min(6));
        let are_real = self.signatures[callee].clone();
        let argument = |is_real| if is_real { self.real() } else { self.expression(0) };
        let args: Vec<String> = are_real.into_iter().map(argument).collect();
        format!("{}{callee}({})", self.pick(&["f", "f", "to_f"]), args.join(", "))
    }

    fn block(&mut self, depth: usize, is_in_loop: bool) -> Piece {
        let outer = self.scalars.len();
        let mut pieces = vec![line!("{{")];
        (0..self.rng.usize(..2)).for_each(|_| pieces.push(self.declaration()));
        (0..self.rng.usize(1..5)).for_each(|_| pieces.push(self.statement(depth + 1, is_in_loop)));
        pieces.push(line!("}}"));
        self.scalars.truncate(outer);
        Piece::Removable(pieces)
    }

    fn statement(&mut self, depth: usize, is_in_loop: bool) -> Piece {
        self.budget = self.budget.saturating_sub(1);
        let simple_from = if depth >= MAX_DEPTH || self.budget == 0 { 8 } else { -2 };
        Piece::Removable(match self.rng.i8(simple_from..52) {
            ..0 => self.threaded_code_or_array(depth, is_in_loop),
            0 | 1 => vec![
                line!("if {} {{", self.condition()),
                self.block(depth, is_in_loop),
                line!("}}"),
            ],
            2 => {
                let (test, yes, no) = (
                    self.condition(),
                    self.block(depth, is_in_loop),
                    self.block(depth, is_in_loop),
                );
                vec![line!("if {test} {{"), yes, line!("}} else {{"), no, line!("}}")]
            }
            3 | 4 => {
                let (i, trips) = (self.fresh("i"), self.rng.u8(1..6));
                let uses_counter = line!("{} += words[{i}] + {i};", self.lvalue());
                vec![
                    line!("for (int {i} = 0; {i} < {trips}; {i}++) {{"),
                    Piece::Removable(vec![uses_counter]),
                    self.block(depth, true),
                    line!("}}"),
                ]
            }
            5 => vec![
                line!("do {{"),
                self.block(depth, true),
                line!("}} while (fuel-- > 0 && {});", self.condition()),
            ],
            6 => self.switch(depth, is_in_loop),
            7 => self.irreducible_loop(depth, is_in_loop),
            8..=10 => vec![line!("if (calls_left-- > 0) {} = {};", self.scalar(), self.call())],
            11 => vec![self.way_out(is_in_loop)],
            12 => vec![line!(
                "{}",
                self.pick(&[
                    "local = records[1];",
                    "records[0] = local;",
                    "near = &aliased;",
                    "alias = words + 5;"
                ])
            )],
            13..=16 => vec![line!("{} = {};", self.scalar(), self.scalar())],
            17 => vec![line!("({}){};", self.lvalue(), self.pick(&["++", "--"]))],
            18 => vec![line!("words[fuel-- & 7] = {};", self.expression(1))],
            36..=40 => vec![Piece::Fixed(self.pointer_statement())],
            41..=48 => vec![Piece::Fixed(self.real_statement())],
            49 => self.protected_call(),
            50.. => self.long_jump(),
            19..=25 => vec![line!(
                "{} {}= {};",
                self.lvalue(),
                self.pick(&["+", "-", "^", "*", "|"]),
                self.expression(1)
            )],
            _ => vec![line!("{} = {};", self.lvalue(), {
                let depth = self.rng.usize(1..4);
                self.expression(depth)
            })],
        })
    }

    fn way_out(&mut self, is_in_loop: bool) -> Piece {
        // No pass can decide this test, and so drop the code after it.
        let test = format!("(words[{}] == {})", self.index(8), self.expression(0));
        match self.rng.u8(..8) {
            0..=3 if is_in_loop => line!("if {test} {};", self.pick(&["break", "continue"])),
            4 => line!("if (calls_left < 20 && {test}) exit({} & 63);", self.scalar()),
            5 | 6 => line!("if ({test} && calls_left-- > 0) return {};", self.call()),
            _ => line!("if {test} return {};", self.expression(1)),
        }
    }

    fn switch(&mut self, depth: usize, is_in_loop: bool) -> Vec<Piece> {
        let mut pieces = vec![line!("switch ({} & 7) {{", self.expression(1))];
        for label in ["case 0", "case 5", "default", "case 2 ... 3", "case 7"]
            .into_iter()
            .take(self.rng.usize(1..6))
        {
            pieces.extend([
                line!("{label}:;"),
                self.block(depth + 1, is_in_loop),
                line!("{}", self.pick(&["break;", "break;", ";"])),
            ]);
        }
        pieces.push(line!("}}"));
        pieces
    }

    /// A loop with two ways in.
    fn irreducible_loop(&mut self, depth: usize, is_in_loop: bool) -> Vec<Piece> {
        let (top, middle) = (self.fresh("top"), self.fresh("middle"));
        vec![
            line!("if {} goto {middle};", self.condition()),
            line!("{top}:;"),
            self.block(depth, is_in_loop),
            line!("{middle}:;"),
            self.block(depth, is_in_loop),
            line!("if (fuel-- > 0) goto {top};"),
        ]
    }
}
