//! Constant folding and algebraic identities, for one instruction.
//!
//! `propagate` applies them, and needs to give only definitions that still hold. Each rule is an identity
//! of 32-bit words, which wrap as the machine's do. A division by zero is left to trap.

use super::Context;
use super::address_modes::fold_address;
use super::facts::{Expr, Lookup};
use super::fold_floats;
use crate::tac::BinaryOp::{
    self, Add, Add2, Add4, Add8, And, Eq, Extend, Mul, Ne, Or, Ror, Shl, Shr, ShrU, Sub, Xor,
};
use crate::tac::{Address, Base, Class, Constant, Operand, Operation, Storage, Width};

/// A simpler form of `op`, given how its variables were computed.
pub(super) fn fold(context: &Context, definitions: Lookup, op: &Operation) -> Option<Operation> {
    let definition = |operand: Operand| definitions(operand.var()?);
    match *op {
        Operation::Binary(op, left, right) => {
            fold_constants(op, left, right).or_else(|| combine(op, left, definition(left)?, right))
        }
        Operation::FloatBinary(op, left, right) => {
            fold_floats::fold_binary(op, left, right).map(Operation::Copy)
        }
        Operation::FloatUnary(function, operand) => {
            fold_floats::fold_unary(function, operand, definition(operand)).map(Operation::Copy)
        }
        Operation::Load(address) => fold_address(address, definitions)
            .map(Operation::Load)
            .or_else(|| read_constant(context, &address)),
        Operation::Store(address, value) => {
            match (fold_address(address, definitions), definition(value)) {
                (Some(address), _) => Some(Operation::Store(address, value)),
                // A narrow store cuts the value down by itself.
                (None, Some(Expr::Binary(op, wide, bits)))
                    if address.width.narrowing() == Some((op, bits.integer()?)) =>
                {
                    Some(Operation::Store(address, wide))
                }
                _ => None,
            }
        }
        Operation::Branch(condition, [nonzero, zero]) => match definitions(condition)? {
            Expr::Binary(op @ (Eq | Ne), Operand::Var(tested), right)
                if right.integer() == Some(0) =>
            {
                Some(Operation::Branch(
                    tested,
                    if op == Ne { [nonzero, zero] } else { [zero, nonzero] },
                ))
            }
            _ => None,
        },
        _ => None,
    }
}

fn fold_constants(op: BinaryOp, left: Operand, right: Operand) -> Option<Operation> {
    let value = match (op, left, right.integer()) {
        // Two numbers.
        (_, Operand::Const(Constant { global: None, offset }), Some(right)) => {
            op.evaluate(offset, right)?.into()
        }
        // One form for each meaning: a scaled number is a number, and stands on the right.
        (Add2 | Add4 | Add8, _, Some(right)) => {
            return Some(Operation::Binary(Add, left, op.evaluate(0, right)?.into()));
        }
        (_, Operand::Const(constant), _) if right.var().is_some() || constant.global.is_none() => {
            return Some(Operation::Binary(op.mirrored()?, right, left));
        }
        (Sub, _, Some(right)) if right < 0 && right != i32::MIN => {
            return Some(Operation::Binary(Add, left, (-right).into()));
        }
        // An address and a number.
        (Add | Sub, Operand::Const(address), Some(right)) => {
            Operand::Const(Constant { offset: op.evaluate(address.offset, right)?, ..address })
        }
        // Identities and zeros.
        (Add | Sub | Or | Xor | Shl | Shr | ShrU | Ror, _, Some(0))
        | (Mul | BinaryOp::Div | BinaryOp::DivU, _, Some(1))
        | (And, _, Some(-1)) => left,
        (Mul | And, _, Some(0)) => 0.into(),
        (Sub | Xor, _, _) if left == right => 0.into(),
        _ => return None,
    };
    Some(Operation::Copy(value))
}

/// `left op right`, where `left` is known to equal `inner`.
fn combine(op: BinaryOp, left: Operand, inner: Expr, right: Operand) -> Option<Operation> {
    let signed = |op, number: i32| if op == Sub { number.wrapping_neg() } else { number };
    Some(match (inner, op, right.integer()) {
        // `(a + 1) + 2` is `a + 3`.
        (
            Expr::Binary(first @ (Add | Sub), base, Operand::Const(step)),
            Add | Sub,
            Some(number),
        ) if first == Add || step.global.is_none() => {
            let offset = signed(first, step.offset).wrapping_add(signed(op, number));
            Operation::Binary(Add, base, Operand::Const(Constant { offset, ..step }))
        }
        // A comparison is 0 or 1 already.
        (Expr::Binary(test, a, b), Eq, Some(0)) => Operation::Binary(test.negated()?, a, b),
        (Expr::Binary(test, ..), Ne, Some(0)) if test.is_comparison() => Operation::Copy(left),
        // A value that has been narrowed needs it no more.
        (Expr::Binary(first @ (And | Extend), _, bits), And | Extend, _)
            if (first, bits) == (op, right) =>
        {
            Operation::Copy(left)
        }
        (Expr::Load(address), And | Extend, Some(bits))
            if address.width.narrowing() == Some((op, bits)) =>
        {
            Operation::Copy(left)
        }
        // `&a[0] + i` is `&a[i]`, and `&a[1] + 2` is `&a[3]`.
        (Expr::FrameAddress(object, unit, index), Add, None)
            if index.integer() == Some(0) && right.var().is_some() =>
        {
            Operation::FrameAddress(object, unit, right)
        }
        (Expr::FrameAddress(object, unit, index), Add | Sub, Some(number)) => {
            Operation::FrameAddress(object, unit, op.evaluate(index.integer()?, number)?.into())
        }
        _ => return None,
    })
}

fn read_constant(context: &Context, address: &Address) -> Option<Operation> {
    let Address { base: Base::Global(global), index: None, is_volatile: false, width, .. } =
        *address
    else {
        return None;
    };
    let (global, start) = (&context.globals[global], u32::try_from(address.bytes().start).ok()?);
    let is_aligned = start.is_multiple_of(width.unit().bytes() as u32);
    if global.storage != Storage::Const || start / 4 >= global.words() || !is_aligned {
        return None;
    }
    if width.class() == Class::Float {
        return fold_floats::read_constant(global, start, width).map(Operation::Copy);
    }
    let word = Operand::Const(global.initial_word(start / 4));
    let value =
        if width == Width::Word { word } else { (word.integer()? >> (start % 4 * 8)).into() };
    Some(Operation::reloaded(value, width))
}

#[cfg(test)]
mod tests {
    use crate::passes::OptLevel;
    use crate::passes::testing::assert_folds;
    use rstest::rstest;

    #[rstest]
    #[case::numbers("", "x = 6 * 7", "x = 42")]
    #[case::number_goes_right("", "x = 3 < a", "x = a > 3")]
    #[case::identity("", "x = a | 0", "x = a")]
    #[case::two_steps("y = a + 5", "x = y - 2", "x = a + 3")]
    #[case::negated_test("y = a < b", "x = y == 0", "x = a >= b")]
    #[case::narrow_load("y = [a]:u8", "x = y & 255", "x = y")]
    #[case::constant_data("", "x = c[1]:u8", "x = 2")]
    #[case::not_a_division_by_zero("", "x = 1 / 0", "x = 1 / 0")]
    #[case::not_a_signed_load("y = [a]:i8", "x = y & 255", "x = y & 255")]
    #[case::not_variable_data("", "x = t[0]", "x = t[0]")]
    fn folds(#[case] earlier: &str, #[case] before: &str, #[case] after: &str) {
        assert_folds(OptLevel::O1, earlier, before, after);
    }
}
