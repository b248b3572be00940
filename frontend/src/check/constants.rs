//! The values of operators and conversions on constants.

use crate::typed::{Anchor, Expr, Number};
use crate::types::{Float, Int, Type};
use quadc_midend::tac::{BinaryOp, Class, to_single};

/// A number of type `from`, converted to the scalar type `to`.
pub(super) fn converted(number: Number, from: &Type, to: &Type) -> Number {
    let target = to.int().unwrap_or(Int::UnsignedInt);
    match (number, to.float()) {
        (Number::Real(value), Some(Float::Single)) => Number::Real(to_single(value)),
        (Number::Real(_), Some(_)) => number,
        (Number::Real(value), None) if target == Int::Bool => {
            Number::Integer((value != 0.0).into())
        }
        // C leaves a number that is out of range undefined. gcc's constants stop at the nearest end.
        (Number::Real(value), None) => {
            let count = 1i128 << (8 * target.size());
            let least = if target.is_signed() { -count / 2 } else { 0 };
            Number::Integer((value as i128).clamp(least, least + count - 1) as i64)
        }
        (Number::Integer(value), Some(float)) => {
            let value = exact(value, from.int().unwrap_or(Int::Int));
            Number::Real(if float == Float::Single { (value as f32).into() } else { value as f64 })
        }
        // As in gcc, a pointer is extended with its sign.
        (Number::Integer(value), None) if from.pointee().is_some() => {
            Number::Integer(target.wrap(Int::Int.wrap(value)))
        }
        (Number::Integer(value), None) => Number::Integer(target.wrap(value)),
    }
}

/// The number that these bits of this type stand for.
pub(super) fn exact(bits: i64, int: Int) -> i128 {
    if int.is_signed() { bits.into() } else { (bits as u64).into() }
}

/// The result of an operator, if it is known before the run. It has yet to be wrapped to its type.
pub(super) fn fold(op: BinaryOp, left: &Expr, right: &Expr) -> Option<Number> {
    if let (Some(Number::Real(a)), Some(Number::Real(b))) = (left.number(), right.number()) {
        let op = left.ty.float()?.operator(op);
        let value = op.evaluate(a, b)?;
        let is_test = op.result() == Class::Integer;
        return Some(if is_test { Number::Integer(value as i64) } else { Number::Real(value) });
    }
    if left.ty.is_wide() {
        return fold_wide(op, left.integer()?, right.integer()?).map(Number::Integer);
    }
    fold_words(op, &left.constant()?, &right.constant()?).map(|word| Number::Integer(word.into()))
}

/// `None` if it depends on where objects lie.
pub(super) fn fold_words(
    op: BinaryOp,
    left: &(Option<Anchor>, i32),
    right: &(Option<Anchor>, i32),
) -> Option<i32> {
    let compares = op.negated().is_some();
    match (left, right) {
        ((None, a), (None, b)) => op.evaluate(*a, *b),
        // Within one object, only the offsets matter.
        ((first, a @ 0..), (second, b @ 0..)) if first == second => {
            op.evaluate(*a, *b).filter(|_| compares || op == BinaryOp::Sub)
        }
        // No object is at the null address.
        ((Some(_), _), (None, 0)) | ((None, 0), (Some(_), _)) => {
            op.evaluate(1, 0).filter(|_| matches!(op, BinaryOp::Eq | BinaryOp::Ne))
        }
        _ => None,
    }
}

fn fold_wide(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    use BinaryOp::*;
    let (unsigned_a, unsigned_b) = (a as u64, b as u64);
    Some(match op {
        _ if op.divides() && b == 0 => return None,
        Add => a.wrapping_add(b),
        Sub => a.wrapping_sub(b),
        Mul => a.wrapping_mul(b),
        Div => a.wrapping_div(b),
        Rem => a.wrapping_rem(b),
        DivU => (unsigned_a / unsigned_b) as i64,
        RemU => (unsigned_a % unsigned_b) as i64,
        And => a & b,
        Or => a | b,
        Xor => a ^ b,
        Shl => a.wrapping_shl(b as u32),
        Shr => a.wrapping_shr(b as u32),
        ShrU => unsigned_a.wrapping_shr(b as u32) as i64,
        Eq => i64::from(a == b),
        Ne => i64::from(a != b),
        Lt => i64::from(a < b),
        Le => i64::from(a <= b),
        Gt => i64::from(a > b),
        Ge => i64::from(a >= b),
        LtU => i64::from(unsigned_a < unsigned_b),
        LeU => i64::from(unsigned_a <= unsigned_b),
        GtU => i64::from(unsigned_a > unsigned_b),
        GeU => i64::from(unsigned_a >= unsigned_b),
        Add2 | Add4 | Add8 | MulHighU | Ror | Extend | Cast | Within => {
            unreachable!("C has no such operator")
        }
    })
}
