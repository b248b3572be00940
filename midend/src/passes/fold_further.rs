//! The folds that only `-O3` makes. They apply to what inlining and unrolling leave.
//!
//! They need what `fold` needs, and rest on two facts of the machine's layout: every object starts on a
//! word, and none is at address zero.

use super::facts::{Expr, Lookup};
use crate::tac::BinaryOp::{
    Add, Add4, Add8, And, Eq, LtU, Mul, MulHighU, Ne, Or, Ror, Shl, ShrU, Sub,
};
use crate::tac::{Constant, Operand, Operation, Unit};

/// How many definitions deep to look for a value's alignment.
const MAX_DEPTH: usize = 4;

pub(super) fn fold_further(definitions: Lookup, op: &Operation) -> Option<Operation> {
    match *op {
        // A test of alignment.
        Operation::Binary(And, value, mask) if (0..4).contains(&mask.integer()?) => {
            is_multiple_of_four(definitions, value, MAX_DEPTH).then_some(Operation::Copy(0.into()))
        }
        // The carries of a 64-bit sum, where one of its words is known to be zero.
        Operation::Binary(LtU, left, right) if left == right || right == 0.into() => {
            Some(Operation::Copy(0.into()))
        }
        Operation::Binary(MulHighU, _, right) if matches!(right.integer(), Some(0 | 1)) => {
            Some(Operation::Copy(0.into()))
        }
        // One instruction does the work of three, with no register for a part.
        Operation::Binary(Or, Operand::Var(a), Operand::Var(b)) => {
            let (a, b) = (definitions(a)?, definitions(b)?);
            rotation(a, b).or(rotation(b, a))
        }
        // No object is at address zero.
        Operation::Binary(op @ (Eq | Ne), value, zero)
            if zero == 0.into() && is_address(definitions, value) =>
        {
            Some(Operation::Copy(i32::from(op == Ne).into()))
        }
        Operation::Branch(condition, [nonzero, _]) if is_address(definitions, condition.into()) => {
            Some(Operation::Jump(nonzero))
        }
        _ => None,
    }
}

/// `x << 32 - n | x shru n`, for a constant n.
fn rotation(high: Expr, low: Expr) -> Option<Operation> {
    let (Expr::Binary(Shl, x, up), Expr::Binary(ShrU, y, down)) = (high, low) else { return None };
    let (up, count) = (up.integer()?, down.integer()?);
    (x == y && (1..32).contains(&count) && up == 32 - count)
        .then_some(Operation::Binary(Ror, x, down))
}

/// Whether it is the start of a global or of a frame object.
fn is_address(definitions: Lookup, value: Operand) -> bool {
    match value {
        Operand::Const(Constant { global, offset }) => global.is_some() && offset == 0,
        Operand::Var(var) => {
            matches!(definitions(var), Some(Expr::FrameAddress(_, _, index)) if index == 0.into())
        }
        Operand::Real(_) => false,
    }
}

/// Every global and frame object starts on a word.
fn is_multiple_of_four(definitions: Lookup, value: Operand, depth: usize) -> bool {
    let var = match value {
        Operand::Const(Constant { global: None | Some((_, Unit::Byte)), offset }) => {
            return offset % 4 == 0;
        }
        Operand::Var(var) if depth > 0 => var,
        _ => return false,
    };
    let is_multiple = |operand| is_multiple_of_four(definitions, operand, depth - 1);
    match definitions(var) {
        Some(Expr::FrameAddress(_, Unit::Byte, index)) => is_multiple(index),
        Some(Expr::Binary(Add | Sub | Or, left, right)) => is_multiple(left) && is_multiple(right),
        Some(Expr::Binary(Mul | And, left, right)) => is_multiple(left) || is_multiple(right),
        Some(Expr::Binary(Add4 | Add8, left, _)) => is_multiple(left),
        Some(Expr::Binary(Shl, _, count)) => {
            count.integer().is_some_and(|it| (2..32).contains(&it))
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::OptLevel;
    use crate::passes::testing::assert_folds;
    use rstest::rstest;

    #[rstest]
    #[case::aligned("y = a << 2", "x = y & 3", "x = 0")]
    #[case::rotation("y = a << 24; z = a shru 8", "x = y | z", "x = a ror 8")]
    #[case::not_null("local v[1]; y = &v[0]", "x = y != 0", "x = 1")]
    #[case::no_carry("", "x = a ltu a", "x = 0")]
    #[case::no_high_word("", "x = a mulhighu 1", "x = 0")]
    #[case::not_half_aligned("y = a << 1", "x = y & 3", "x = y & 3")]
    #[case::not_two_values("y = a << 24; z = b shru 8", "x = y | z", "x = y | z")]
    fn folds(#[case] earlier: &str, #[case] before: &str, #[case] after: &str) {
        assert_folds(OptLevel::O3, earlier, before, after);
    }
}
