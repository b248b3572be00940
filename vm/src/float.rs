//! Floating-point arithmetic. A float register holds a `double`; a `float` is held as the `double`
//! of the same value, and its operators round to single precision.

use strum::{Display, EnumString, FromRepr};

/// What an invalid operation gives, whatever the host's own habit is. It is that of x86.
const DEFAULT_NAN: u64 = 0xfff8 << 48;

/// The operator of a `Quad` whose operands are floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, FromRepr)]
#[strum(ascii_case_insensitive)]
#[repr(u8)]
pub enum FloatOperator {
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
    /// On the bits, so that three of them swap two registers.
    FXor,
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

/// The operator of a `Unary`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, FromRepr)]
#[strum(ascii_case_insensitive)]
#[repr(u8)]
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

impl FloatOperator {
    pub fn gives_integer(self) -> bool {
        matches!(self, Self::FEq | Self::FNe | Self::FLt | Self::FLe | Self::FGt | Self::FGe)
    }

    /// Operands and result are bits.
    #[inline(always)]
    pub(crate) fn apply(self, left: u64, right: u64) -> u64 {
        let (a, b) = (f64::from_bits(left), f64::from_bits(right));
        let result = match self {
            Self::FAdd => a + b,
            Self::FSub => a - b,
            Self::FMul => a * b,
            Self::FDiv => a / b,
            // A double has over twice the digits, so rounding twice is as good as rounding once.
            Self::SAdd => to_single(a + b),
            Self::SSub => to_single(a - b),
            Self::SMul => to_single(a * b),
            Self::SDiv => to_single(a / b),
            Self::FEq => return (a == b).into(),
            Self::FNe => return (a != b).into(),
            Self::FLt => return (a < b).into(),
            Self::FLe => return (a <= b).into(),
            Self::FGt => return (a > b).into(),
            Self::FGe => return (a >= b).into(),
            Self::FXor => return left ^ right,
            Self::Copysign => return a.copysign(b).to_bits(),
            Self::Atan2 => libm::atan2(a, b),
            Self::Fmax => libm::fmax(a, b),
            Self::Fmin => libm::fmin(a, b),
            Self::Fmod => libm::fmod(a, b),
            Self::Hypot => libm::hypot(a, b),
            Self::Ldexp => libm::ldexp(a, b as i32),
            Self::Pow => libm::pow(a, b),
            Self::Remainder => libm::remainder(a, b),
        };
        with_fixed_nan(result, &[a, b])
    }
}

impl FloatFunction {
    pub fn takes_integer(self) -> bool {
        matches!(self, Self::FromInt | Self::FromUnsigned)
    }

    pub fn gives_integer(self) -> bool {
        matches!(self, Self::ToInt | Self::ToUnsigned)
    }

    /// Operand and result are bits.
    pub(crate) fn apply(self, operand: u64) -> u64 {
        let a = f64::from_bits(operand);
        let result = match self {
            Self::Neg => return (-a).to_bits(),
            Self::Fabs => return a.abs().to_bits(),
            Self::FromInt => f64::from(operand as i32),
            Self::FromUnsigned => f64::from(operand as u32),
            // Like x86, it gives the least integer for whatever is out of range.
            Self::ToInt if a < 2147483648.0 => return (a as i32 as u32).into(),
            Self::ToInt => return 1 << 31,
            Self::ToUnsigned => return (a as i64 as u32).into(),
            // What is a `float` already stays as it is, so that a copy of one is exact.
            Self::ToSingle if a.is_nan() && widen(narrow(operand)) == operand => return operand,
            Self::ToSingle => to_single(a),
            Self::Acos => libm::acos(a),
            // The crate gives a number for some negative operands.
            Self::Acosh if a < 1.0 => f64::NAN,
            Self::Acosh => libm::acosh(a),
            Self::Asin => libm::asin(a),
            Self::Asinh => libm::asinh(a),
            Self::Atan => libm::atan(a),
            Self::Atanh => libm::atanh(a),
            Self::Cbrt => libm::cbrt(a),
            Self::Ceil => libm::ceil(a),
            Self::Cos => libm::cos(a),
            Self::Cosh => libm::cosh(a),
            Self::Erf => libm::erf(a),
            Self::Erfc => libm::erfc(a),
            Self::Exp => libm::exp(a),
            Self::Exp2 => libm::exp2(a),
            Self::Expm1 => libm::expm1(a),
            Self::Floor => libm::floor(a),
            Self::Lgamma => libm::lgamma(a),
            Self::Log => libm::log(a),
            Self::Log10 => libm::log10(a),
            Self::Log1p => libm::log1p(a),
            Self::Log2 => libm::log2(a),
            Self::Rint => libm::rint(a),
            Self::Round => libm::round(a),
            Self::Sin => libm::sin(a),
            Self::Sinh => libm::sinh(a),
            Self::Sqrt => libm::sqrt(a),
            Self::Tan => libm::tan(a),
            Self::Tanh => libm::tanh(a),
            Self::Tgamma => libm::tgamma(a),
            Self::Trunc => libm::trunc(a),
        };
        with_fixed_nan(result, &[a])
    }
}

#[inline(always)]
fn to_single(value: f64) -> f64 {
    f64::from(value as f32)
}

/// Hosts differ in the NaN that they give. Here it is the first operand that is one, made quiet.
#[inline(always)]
fn with_fixed_nan(result: f64, operands: &[f64]) -> u64 {
    if !result.is_nan() {
        return result.to_bits();
    }
    std::hint::cold_path();
    operands.iter().find(|it| it.is_nan()).map_or(DEFAULT_NAN, |nan| nan.to_bits() | 1 << 51)
}

/// A `float` from memory, as a register holds it. A NaN keeps all its bits.
#[inline(always)]
pub(crate) fn widen(single: u32) -> u64 {
    let (value, bits) = (f32::from_bits(single), u64::from(single));
    if value.is_nan() {
        return bits >> 31 << 63 | 0x7ff << 52 | (bits & 0x7f_ffff) << 29;
    }
    f64::from(value).to_bits()
}

/// The reverse of [`widen`].
#[inline(always)]
pub(crate) fn narrow(double: u64) -> u32 {
    let value = f64::from_bits(double);
    if value.is_nan() {
        let payload = (double >> 29 & 0x7f_ffff).max(1);
        return (double >> 63 << 31 | 0xff << 23 | payload) as u32;
    }
    (value as f32).to_bits()
}
