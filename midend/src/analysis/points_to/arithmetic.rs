//! What an operator does to an address. This is the one place that says which uses are followed.

use super::targets::{Number, Targets};
use crate::tac::{BinaryOp, Operand};

/// A mask within this tests only an address's alignment.
const ALIGNMENT_MASK: i32 = 15;

#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// The result points where this operand does. The other is an index, which by C's rule does not
    /// lead out of the object.
    Displaces(Operand),
    /// Either operand may be the pointer, and the other its index.
    Adds,
    /// It is a pointer less an index, or the distance between two pointers.
    Subtracts,
    /// The result is a number that tells too little to make an address from.
    Tests,
    /// The result is a number, but may have some of an address's bits. So that address escapes.
    Scrambles,
}

impl Rule {
    pub fn of(op: BinaryOp, left: Operand, right: Operand) -> Self {
        let is_address = matches!(right, Operand::Const(it) if it.global.is_some());
        match (op, right.integer()) {
            _ if op.is_comparison() => Self::Tests,
            (BinaryOp::Add, _) if is_address => Self::Displaces(right),
            (BinaryOp::Add, _) => Self::Adds,
            _ if op.is_scaled_add() && left.integer().is_none() => Self::Displaces(left),
            // Only an access uses the result, as its index.
            (BinaryOp::Within, _) => Self::Tests,
            (BinaryOp::Sub, _) => Self::Subtracts,
            (BinaryOp::And, Some(0..=ALIGNMENT_MASK)) => Self::Tests,
            // This rounds down to a power of two.
            (BinaryOp::And, Some(mask @ ..0)) if mask.unsigned_abs().is_power_of_two() => {
                Self::Adds
            }
            _ => Self::Scrambles,
        }
    }

    /// What the result may be, given what each operand may be.
    pub fn result(self, operands: [Operand; 2], of: impl Fn(Operand) -> Targets) -> Targets {
        let may_be_a_number = |targets: &Targets| targets.number > Number::Never;
        match self {
            Self::Displaces(start) => of(start),
            Self::Tests | Self::Scrambles => Targets::of_number(Number::Any),
            Self::Adds | Self::Subtracts => {
                let [mut result, right] = operands.map(of);
                let is_a_distance = matches!(self, Self::Subtracts) && !right.objects().is_empty();
                let is_a_number = may_be_a_number(&result) && may_be_a_number(&right);
                result.absorb(&right);
                result.number =
                    if is_a_number || is_a_distance { Number::Any } else { Number::Never };
                result
            }
        }
    }
}
