//! Instructions as people read assembly: `r3 = r1 * r2`, `store [sp+1], r3`, `goto .L2`.

mod parse;
mod print;

pub(super) use print::{Labels, Short};

use crate::instruction::{Address, Narrow, Operator, Register, Span};

/// The operators that have a symbol. The others are their names, in lower case.
const SYMBOLS: [(Operator, &str); 16] = [
    (Operator::Add, "+"),
    (Operator::Sub, "-"),
    (Operator::Mul, "*"),
    (Operator::Div, "/"),
    (Operator::Rem, "%"),
    (Operator::And, "&"),
    (Operator::Or, "|"),
    (Operator::Xor, "^"),
    (Operator::Shl, "<<"),
    (Operator::Shr, ">>"),
    (Operator::Eq, "=="),
    (Operator::Ne, "!="),
    (Operator::Lt, "<"),
    (Operator::Le, "<="),
    (Operator::Gt, ">"),
    (Operator::Ge, ">="),
];

/// An access of anything but a word at a word's address.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    Narrow(Narrow),
    Span(Span),
}

/// What stands before the bracket. All count in bytes but the last two, which count in half-words.
const PREFIXES: [(Access, &str); 9] = [
    (Access::Narrow(Narrow::Byte), "u8"),
    (Access::Narrow(Narrow::SignedByte), "i8"),
    (Access::Span(Span::Half), "u16"),
    (Access::Span(Span::SignedHalf), "i16"),
    (Access::Span(Span::Word), "i32"),
    (Access::Span(Span::Float), "f32"),
    (Access::Span(Span::Double), "f64"),
    (Access::Narrow(Narrow::Half), "uhalf"),
    (Access::Narrow(Narrow::SignedHalf), "ihalf"),
];

impl Access {
    /// What a stack pointer, which counts in words, is multiplied by.
    fn per_word(self) -> u32 {
        if let Self::Narrow(narrow) = self { narrow.per_word() } else { 4 }
    }
}

/// `r0` to `r63`, `sp`, `link`, `osp`, and `f0` to `f63`.
fn register_named(name: &str) -> Option<Address> {
    let numbered = |letter| Register::new(name.strip_prefix(letter)?.parse().ok()?);
    match name {
        "sp" => Some(Address::Register(Register::STACK)),
        "osp" => Some(Address::Register(Register::OBJECT_STACK)),
        "link" => Some(Address::Register(Register::LINK)),
        _ => numbered('r').map(Address::Register).or(numbered('f').map(Address::Float)),
    }
}
