//! What a scalar expression gives.

use crate::typed::Number;
use crate::types::Type;
use quadc_midend::tac::{Operand, Var};

#[derive(Clone, Copy)]
pub(super) enum Scalar {
    /// A word or a float.
    Single(Operand),
    /// A 64-bit integer.
    Pair(Pair),
}

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub low: Operand,
    pub high: Operand,
}

impl Pair {
    pub fn new(low: impl Into<Operand>, high: impl Into<Operand>) -> Self {
        Self { low: low.into(), high: high.into() }
    }
}

impl Scalar {
    pub fn of_number(number: Number, ty: &Type) -> Self {
        match number {
            Number::Real(real) => Operand::from_real(real).into(),
            Number::Integer(bits) if ty.is_wide() => {
                Pair::new(bits as i32, (bits >> 32) as i32).into()
            }
            Number::Integer(bits) => Self::Single((bits as i32).into()),
        }
    }

    pub fn zero(ty: &Type) -> Self {
        Self::of_number(
            if ty.float().is_some() { Number::Real(0.0) } else { Number::Integer(0) },
            ty,
        )
    }

    pub fn single(self) -> Operand {
        match self {
            Self::Single(operand) => operand,
            Self::Pair(_) => unreachable!("the checker converts a 64-bit integer where it must"),
        }
    }

    pub fn pair(self) -> Pair {
        match self {
            Self::Pair(pair) => pair,
            Self::Single(_) => unreachable!("the checker converts to 64 bits where it must"),
        }
    }

    /// The low word first.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Operand> {
        let operands = match self {
            Self::Single(operand) => [Some(operand), None],
            Self::Pair(Pair { low, high }) => [Some(low), Some(high)],
        };
        operands.into_iter().flatten()
    }
}

impl From<Operand> for Scalar {
    fn from(operand: Operand) -> Self {
        Self::Single(operand)
    }
}

impl From<Var> for Scalar {
    fn from(var: Var) -> Self {
        Self::Single(var.into())
    }
}

impl From<Pair> for Scalar {
    fn from(pair: Pair) -> Self {
        Self::Pair(pair)
    }
}
