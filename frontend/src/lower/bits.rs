//! The built-ins on bits, as plain arithmetic with no branch and no table.
//!
//! Most machines have one instruction for each. A call, or a load from a table, would be traffic that
//! they do not have. The methods are those of Warren's *Hacker's Delight*.

use super::function::Lowerer;
use super::scalars::{Pair, Scalar};
use crate::bits::BitOp;
use crate::typed::Number;
use crate::types::Type;
use quadc_midend::tac::BinaryOp::{self, *};
use quadc_midend::tac::Operand;

impl Lowerer<'_, '_> {
    /// `ty` is that of the operand.
    pub fn bit_operation(&mut self, op: BitOp, value: Scalar, ty: &Type) -> Scalar {
        let count = match op {
            BitOp::Ones => self.count_ones(value),
            BitOp::Parity => {
                let ones = self.count_ones(value);
                self.word(And, ones, 1)
            }
            BitOp::LeadingZeros => self.leading_zeros(value, ty),
            BitOp::TrailingZeros => self.trailing_zeros(value, ty),
            BitOp::FirstOne => {
                let zeros = self.trailing_zeros(value, ty);
                let (place, has_one) =
                    (self.word(Add, zeros, 1), self.with_constant(Ne, value, 0, ty));
                self.word(Mul, place, has_one.single())
            }
            BitOp::SignCopies => {
                // Inverting a negative number turns the sign and its copies into zeros.
                let signs = self.with_constant(Shr, value, self.width(ty) - 1, ty);
                let magnitude = self.operate(Xor, value, signs, ty, None);
                let zeros = self.leading_zeros(magnitude, ty);
                self.word(Sub, zeros, 1)
            }
            BitOp::SwapBytes => return self.swap_bytes(value, ty),
        };
        count.into()
    }

    fn width(&self, ty: &Type) -> i64 {
        8 * i64::from(self.builder.size(ty))
    }

    fn with_constant(&mut self, op: BinaryOp, value: Scalar, constant: i64, ty: &Type) -> Scalar {
        self.operate(op, value, Scalar::of_number(Number::Integer(constant), ty), ty, None)
    }

    fn count_ones(&mut self, value: Scalar) -> Operand {
        let mut total = 0.into();
        for mut word in value.operands() {
            // Each field of 2 bits comes to hold its own count, then each of 4, then each byte.
            for (distance, mask) in [(1, 0x5555_5555), (2, 0x3333_3333), (4, 0x0f0f_0f0f)] {
                let shifted = self.word(ShrU, word, distance);
                let upper = self.word(And, shifted, mask);
                let lower = self.word(And, word, mask);
                word = self.word(Add, upper, lower);
            }
            total = self.word(Add, total, word);
        }
        // The product has the sum of the four bytes in its top one.
        let sums = self.word(Mul, total, 0x0101_0101);
        self.word(ShrU, sums, 24)
    }

    fn leading_zeros(&mut self, mut value: Scalar, ty: &Type) -> Operand {
        // Copy the highest one into every place below it. The zeros that are left all lead.
        let width = self.width(ty);
        for power in 0..width.ilog2() {
            let shifted = self.with_constant(ShrU, value, 1 << power, ty);
            value = self.operate(Or, value, shifted, ty, None);
        }
        let ones = self.count_ones(value);
        self.word(Sub, width as i32, ones)
    }

    fn trailing_zeros(&mut self, value: Scalar, ty: &Type) -> Operand {
        // `(x - 1) & ~x` has a one for each of them.
        let borrowed = self.with_constant(Sub, value, 1, ty);
        let inverted = self.with_constant(Xor, value, -1, ty);
        let mask = self.operate(And, borrowed, inverted, ty, None);
        self.count_ones(mask)
    }

    fn swap_bytes(&mut self, value: Scalar, ty: &Type) -> Scalar {
        match value {
            Scalar::Pair(Pair { low, high }) => {
                Pair::new(self.swap_word(high), self.swap_word(low)).into()
            }
            Scalar::Single(half) if self.width(ty) == 16 => {
                let swapped = self.swap_word(half);
                self.word(ShrU, swapped, 16).into()
            }
            Scalar::Single(word) => self.swap_word(word).into(),
        }
    }

    /// Bytes 0 and 2 rotate one place to the right, and bytes 1 and 3 one to the left.
    fn swap_word(&mut self, word: Operand) -> Operand {
        let (even, odd) = (self.word(And, word, 0x00ff_00ff), self.word(And, word, !0x00ff_00ff));
        let (even, odd) = (self.word(Ror, even, 8), self.word(Ror, odd, 24));
        self.word(Or, even, odd)
    }
}
