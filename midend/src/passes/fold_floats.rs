//! Constant folding for floating point. It gives just the bits that the machine would.
//!
//! So it folds only constants, and a rounding of what is rounded already. It uses no law of algebra.

use super::facts::Expr;
use crate::tac::{Class, FloatFunction, FloatOp, Global, Operand, Width, to_single};

/// Which NaN an operation gives is the machine's to say.
fn unless_nan(number: f64) -> Option<Operand> {
    (!number.is_nan()).then(|| Operand::from_real(number))
}

pub(super) fn fold_binary(op: FloatOp, left: Operand, right: Operand) -> Option<Operand> {
    let number = op.evaluate(left.real()?, right.real()?)?;
    match op.result() {
        Class::Integer => Some((number as i32).into()),
        Class::Float => unless_nan(number),
    }
}

/// `definition` is how the operand was computed, if that is known.
pub(super) fn fold_unary(
    function: FloatFunction,
    operand: Operand,
    definition: Option<Expr>,
) -> Option<Operand> {
    match function {
        FloatFunction::ToSingle if definition.is_some_and(is_single) => Some(operand),
        FloatFunction::ToSingle => unless_nan(to_single(operand.real()?)),
        FloatFunction::Neg => unless_nan(-operand.real()?),
        FloatFunction::FromInt => unless_nan(operand.integer()?.into()),
        FloatFunction::FromUnsigned => unless_nan((operand.integer()? as u32).into()),
        _ => None,
    }
}

/// Whether its value is always one that a `float` can hold.
fn is_single(expr: Expr) -> bool {
    match expr {
        Expr::FloatBinary(op, ..) => op.rounds_to_single(),
        Expr::FloatUnary(function, _) => function == FloatFunction::ToSingle,
        Expr::Load(address) => address.width == Width::F32,
        _ => false,
    }
}

/// What a load of a float gives, from this byte of constant data.
pub(super) fn read_constant(global: &Global, start: u32, width: Width) -> Option<Operand> {
    if !start.is_multiple_of(4) {
        return None;
    }
    let word = |index: u32| {
        let word = (index < global.words()).then(|| global.initial_word(index))?;
        Some(Operand::Const(word).integer()? as u32)
    };
    unless_nan(match width {
        Width::F32 => f32::from_bits(word(start / 4)?).into(),
        _ => f64::from_bits(u64::from(word(start / 4 + 1)?) << 32 | u64::from(word(start / 4)?)),
    })
}

#[cfg(test)]
mod tests {
    use crate::passes::OptLevel::O1;
    use crate::passes::testing::assert_folds;

    #[test]
    fn constants_fold_unless_they_give_a_nan() {
        assert_folds(O1, "float x", "x = 1.5 fmul 2.0", "x = 3.0");
        assert_folds(O1, "float x", "x = 0.0 fdiv 0.0", "x = 0.0 fdiv 0.0");
    }

    /// The sum is not `y` if that is -0.
    #[test]
    fn adding_zero_stays() {
        assert_folds(O1, "float y, x; y = [a]:f64", "x = y fadd 0.0", "x = y fadd 0.0");
    }
}
