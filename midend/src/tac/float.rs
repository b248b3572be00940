//! The floating-point operators. No pass reorders them, or applies an identity to them.

use super::Class;
use strum::{Display, EnumString};

/// Operators on two floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum FloatOp {
    FAdd,
    FSub,
    FMul,
    FDiv,
    /// These four round to single precision.
    SAdd,
    SSub,
    SMul,
    SDiv,
    /// The comparisons give an integer.
    FEq,
    FNe,
    FLt,
    FLe,
    FGt,
    FGe,
    // As in math.h.
    Atan2,
    Copysign,
    Fmax,
    Fmin,
    Fmod,
    Hypot,
    Ldexp,
    Pow,
    Remainder,
}

/// Functions of one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum FloatFunction {
    Neg,
    /// Rounds to single precision.
    ToSingle,
    FromInt,
    FromUnsigned,
    /// These two round towards zero.
    ToInt,
    ToUnsigned,
    // As in math.h.
    Acos,
    Acosh,
    Asin,
    Asinh,
    Atan,
    Atanh,
    Cbrt,
    Ceil,
    Cos,
    Cosh,
    Erf,
    Erfc,
    Exp,
    Exp2,
    Expm1,
    Fabs,
    Floor,
    Lgamma,
    Log,
    Log10,
    Log1p,
    Log2,
    Rint,
    Round,
    Sin,
    Sinh,
    Sqrt,
    Tan,
    Tanh,
    Tgamma,
    Trunc,
}

/// The `double` that holds a `float`.
pub fn to_single(value: f64) -> f64 {
    f64::from(value as f32)
}

impl FloatOp {
    pub fn result(self) -> Class {
        match self {
            Self::FEq | Self::FNe | Self::FLt | Self::FLe | Self::FGt | Self::FGe => Class::Integer,
            _ => Class::Float,
        }
    }

    pub fn rounds_to_single(self) -> bool {
        matches!(self, Self::SAdd | Self::SSub | Self::SMul | Self::SDiv)
    }

    /// A comparison gives 0 or 1. `None` for the functions of math.h, which are left to the machine.
    pub fn evaluate(self, a: f64, b: f64) -> Option<f64> {
        let result = match self {
            Self::FAdd | Self::SAdd => a + b,
            Self::FSub | Self::SSub => a - b,
            Self::FMul | Self::SMul => a * b,
            Self::FDiv | Self::SDiv => a / b,
            Self::FEq => (a == b).into(),
            Self::FNe => (a != b).into(),
            Self::FLt => (a < b).into(),
            Self::FLe => (a <= b).into(),
            Self::FGt => (a > b).into(),
            Self::FGe => (a >= b).into(),
            _ => return None,
        };
        Some(if self.rounds_to_single() { to_single(result) } else { result })
    }
}

impl FloatFunction {
    pub fn operand(self) -> Class {
        if matches!(self, Self::FromInt | Self::FromUnsigned) {
            Class::Integer
        } else {
            Class::Float
        }
    }

    pub fn result(self) -> Class {
        if matches!(self, Self::ToInt | Self::ToUnsigned) { Class::Integer } else { Class::Float }
    }
}
