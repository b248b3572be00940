//! The floating point of random programs, with their bit-fields and variadic calls. Every float
//! variable stays within a billion, so nothing overflows and each conversion is defined.

use super::Generator;

pub const PRELUDE: &str = r#"
#include <stdarg.h>
#define TAME(x) if (!((x) < 1e9 && (x) > -1e9)) (x) = 0.375
double fabs(double), sqrt(double), floor(double);
static double real = 1.5, reals[4] = {0.1, -2.25};
static float single = 0.3f, singles[4] = {7, 1e-3f};
static struct flags { unsigned low : 3; int middle : 13; unsigned high : 20; int last : 2; } flags = {5, -9, 77};

static float blend(double a, float b, int n, double c, long long wide, float d) {
  real = -real;
  return (a + b - c + d) / 4 + (short)(n + wide);
}
static double (*const curves[2])(double) = {fabs, floor};
static long long total(int pairs, ...) {
  va_list list;
  long long sum = 0;
  for (va_start(list, pairs); pairs--;) sum += va_arg(list, long long), sum += (int)va_arg(list, double);
  va_end(list);
  return sum;
}
static void print_numbers(void) {
  for (int i = 0; i < 4; i++) printf("%a %a\n", reals[i], singles[i]);
  printf("%a %a %d %d %d %d\n", real, single, flags.low, flags.middle, flags.high, flags.last);
}
"#;

pub const STATICS: [&str; 2] = ["real", "single"];

impl Generator {
    pub(super) fn real_type(&mut self) -> &'static str {
        self.pick(&["double", "double", "float"])
    }

    /// It is assignable.
    pub(super) fn real(&mut self) -> String {
        match self.rng.u8(..8) {
            0 => format!("{}[{}]", self.pick(&["reals", "singles"]), self.index(4)),
            _ => self.reals[self.rng.usize(..self.reals.len())].clone(),
        }
    }

    pub(super) fn real_constant(&mut self) -> &'static str {
        self.pick(&["0.0", "-0.0", "0.1", "0.1f", "-3.5", "1e-7", "16777217.0", "2.5f"])
    }

    fn real_expression(&mut self, depth: usize) -> String {
        if depth == 0 {
            return match self.rng.u8(..8) {
                0 => self.real_constant().into(),
                1 => format!("({})(short){}", self.real_type(), self.scalar()),
                _ => self.real(),
            };
        }
        let (a, b) = (self.real_expression(depth - 1), self.real_expression(depth - 1));
        match self.rng.u8(..12) {
            0 => format!("({a} / (fabs({b}) + 1))"),
            1 => format!("({} ? {a} : {b})", self.condition()),
            2 => format!("{}({a})", self.pick(&["-", "(float)", "floor"])),
            3 => format!("sqrt(fabs({a}))"),
            _ => format!("({a} {} {b})", self.pick(&["+", "+", "-", "*"])),
        }
    }

    /// An integer that depends on floats.
    pub(super) fn fact_about_reals(&mut self) -> String {
        let (a, b) = (self.real(), self.real_expression(0));
        match self.rng.u8(..6) {
            0 => format!("({}){a}", self.pick(&["int", "long long", "_Bool"])),
            1 => format!("(unsigned long long)(fabs({a}) * 1e9)"),
            2 => format!("total(2, (long long){}, {a}, 5000000000, {b})", self.scalar()),
            _ => format!("({a} {} {b})", self.pick(&["<", "<=", "==", "!=", ">", ">="])),
        }
    }

    pub(super) fn bit_field(&mut self) -> String {
        format!("flags.{}", self.pick(&["low", "middle", "high", "last"]))
    }

    pub(super) fn real_statement(&mut self) -> String {
        let (target, depth) = (self.real(), self.rng.usize(1..3));
        let [a, b, c, d] = [(); 4].map(|()| self.real());
        let statement = match self.rng.u8(..12) {
            0 | 1 => format!("{target} = {a};"),
            2 => format!("{target} = ({}){} / 3e10;", self.real_type(), self.scalar()),
            3 => format!("{target} = curves[{}]({a});", self.index(2)),
            4 => format!(
                "{target} = blend({a}, {b}, {}, {c}, {}, {d});",
                self.scalar(),
                self.scalar()
            ),
            5 => format!("{target}{};", self.pick(&["++", "--"])),
            _ => format!(
                "{target} {}= {};",
                self.pick(&["", "", "+", "-"]),
                self.real_expression(depth)
            ),
        };
        format!("{statement} TAME({target});")
    }
}
