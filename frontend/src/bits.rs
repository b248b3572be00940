//! gcc's built-ins that count or move the bits of an integer.

use crate::types::Int;

#[derive(Clone, Copy, PartialEq)]
pub enum BitOp {
    /// `popcount`.
    Ones,
    Parity,
    /// `clz`. For 0, which C leaves undefined, it gives the width, and so does the next.
    LeadingZeros,
    /// `ctz`.
    TrailingZeros,
    /// `ffs`: the place of the lowest one, counting from 1; or 0.
    FirstOne,
    /// `clrsb`: how many bits after the sign are the same as that.
    SignCopies,
    SwapBytes,
}

impl BitOp {
    /// The operation that `__builtin_NAME` is, and the type of its operand.
    pub fn named(name: &str) -> Option<(Self, Int)> {
        let (stem, int) = match name {
            "bswap16" => return Some((Self::SwapBytes, Int::UnsignedShort)),
            "bswap32" => return Some((Self::SwapBytes, Int::UnsignedInt)),
            "bswap64" => return Some((Self::SwapBytes, Int::UnsignedLongLong)),
            _ if let Some(stem) = name.strip_suffix("ll") => (stem, Int::UnsignedLongLong),
            _ => (name.strip_suffix('l').unwrap_or(name), Int::UnsignedInt),
        };
        let op = match stem {
            "popcount" => Self::Ones,
            "parity" => Self::Parity,
            "clz" => Self::LeadingZeros,
            "ctz" => Self::TrailingZeros,
            "ffs" => Self::FirstOne,
            "clrsb" => Self::SignCopies,
            _ => return None,
        };
        Some((op, int))
    }

    pub fn result(self, operand: Int) -> Int {
        if self == Self::SwapBytes { operand } else { Int::Int }
    }

    /// For a constant of the unsigned type `int`.
    pub fn evaluate(self, value: u64, int: Int) -> u64 {
        let width = 8 * int.size();
        let unused = u64::BITS - width;
        let at_top = value << unused;
        let count = match self {
            Self::Ones => value.count_ones(),
            Self::Parity => value.count_ones() % 2,
            Self::LeadingZeros => value.leading_zeros() - unused,
            Self::TrailingZeros => value.trailing_zeros().min(width),
            Self::FirstOne if value == 0 => 0,
            Self::FirstOne => value.trailing_zeros() + 1,
            Self::SignCopies => at_top.leading_ones().max(at_top.leading_zeros().min(width)) - 1,
            Self::SwapBytes => return at_top.swap_bytes(),
        };
        count.into()
    }
}
