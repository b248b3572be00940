//! Conversions between scalar types.

use super::function::Lowerer;
use super::scalars::{Pair, Scalar};
use super::width_of;
use crate::typed::{Expr, ExprKind};
use crate::types::{Float, Int, Type};
use quadc_midend::tac::{BinaryOp, FloatFunction, FloatOp, Operand, Operation, Var};

/// What a unit of the high word is worth.
const HIGH_UNIT: f64 = (1u64 << 32) as f64;

/// Whether the value's registers serve as they are.
pub(super) fn is_free_conversion(from: &Type, to: &Type) -> bool {
    if !from.is_word() || !to.is_word() {
        return match (from.float(), to.float()) {
            // A register holds a `float` as the `double` of the same value.
            (Some(from), Some(to)) => from == to || to != Float::Single,
            _ => from.is_wide() && to.is_wide(),
        };
    }
    // A register holds a small integer already extended, so it serves if the value cannot change.
    match (from.int(), to.int()) {
        (Some(Int::Bool), _) => true,
        (_, Some(Int::Bool)) => false,
        (Some(from), Some(to)) if to.size() < 4 => {
            let is_wider = from.size() < to.size() && (to.is_signed() || !from.is_signed());
            is_wider || (from.size(), from.is_signed()) == (to.size(), to.is_signed())
        }
        (_, to) => to.is_none_or(|to| to.size() == 4),
    }
}

/// An operand, without its casts if the operator hashes an address or tests its alignment. That
/// result is taken not to lead to another object, so the passes get no [warning](Lowerer::note_cast).
pub(super) fn without_harmless_casts(op: BinaryOp, mut operand: &Expr) -> &Expr {
    use BinaryOp::{And, Mul, Rem, RemU, Shr, ShrU};
    while matches!(op, And | Mul | Rem | RemU | Shr | ShrU)
        && let ExprKind::Convert(inner) = &operand.kind
        && operand.ty.int().is_some_and(|int| int.size() == 4)
        && inner.ty.is_word()
    {
        operand = inner;
    }
    operand
}

/// As in gcc, a pointer is extended with its sign.
fn is_signed(ty: &Type) -> bool {
    ty.int().is_none_or(Int::is_signed)
}

impl Lowerer<'_, '_> {
    /// Whether the cast makes an integer of an address. Then the program can add the distance between
    /// two objects to the address of one. The library never does that.
    pub fn shows_an_address(&self, operand: &Expr, to: &Type) -> bool {
        let makes_an_integer = to.int().is_some_and(|int| int != Int::Bool);
        operand.ty.pointee().is_some() && makes_an_integer && !self.body.is_library
    }

    /// Warns the passes of such a cast: by a clue, which says what was cast, or else for the whole module.
    pub fn note_cast(&mut self, address: Scalar, dst: Option<Var>) -> Scalar {
        if self.builder.wants_clues {
            return self.binary(dst, BinaryOp::Cast, address.single(), 0).into();
        }
        self.builder.module.has_pointers_from_integers = true;
        address
    }

    /// If the result is in one register, the last instruction writes `dst`.
    pub fn convert(&mut self, value: Scalar, from: &Type, to: &Type, dst: Option<Var>) -> Scalar {
        if !to.is_scalar() || is_free_conversion(from, to) {
            return value;
        }
        // `(_Bool)x` is `x != 0`, and not the low bit of `x`.
        if to.int() == Some(Int::Bool) {
            return self.operate(BinaryOp::Ne, value, Scalar::zero(from), from, dst);
        }
        match (value, from.float(), to.float()) {
            // From a float. Between floats, only `double` to `float` is left.
            (Scalar::Single(real), Some(_), Some(_)) => {
                self.unary(dst, FloatFunction::ToSingle, real).into()
            }
            (Scalar::Single(real), Some(_), None) if to.is_wide() => {
                self.float_to_pair(real, to).into()
            }
            (Scalar::Single(real), Some(_), None) => self.float_to_word(real, to, dst),
            // From an integer to a float. The machine reaches `float` by way of `double`.
            (_, _, Some(Float::Double | Float::LongDouble)) => {
                self.integer_to_double(value, from, dst).into()
            }
            (_, _, Some(Float::Single)) => {
                let value = if from.is_wide() {
                    self.round_to_odd(value.pair(), from).into()
                } else {
                    value
                };
                let exact = self.integer_to_double(value, from, None);
                self.unary(dst, FloatFunction::ToSingle, exact).into()
            }
            // To 64 bits: the high word is copies of the sign, or zero.
            (Scalar::Single(word), ..) if to.is_wide() => Pair::new(
                word,
                if is_signed(from) { self.word(BinaryOp::Shr, word, 31) } else { 0.into() },
            )
            .into(),
            // To fewer bits: drop the high word, and extend what is kept of the low one.
            (Scalar::Single(word) | Scalar::Pair(Pair { low: word, .. }), ..) => {
                match width_of(to).narrowing() {
                    Some((op, bits)) => self.binary(dst, op, word, bits).into(),
                    None => word.into(),
                }
            }
        }
    }

    pub fn unary(
        &mut self,
        dst: Option<Var>,
        function: FloatFunction,
        operand: Operand,
    ) -> Operand {
        self.compute(dst, Operation::FloatUnary(function, operand)).into()
    }

    pub fn float_binary(
        &mut self,
        dst: Option<Var>,
        op: FloatOp,
        left: Operand,
        right: Operand,
    ) -> Operand {
        self.compute(dst, Operation::FloatBinary(op, left, right)).into()
    }

    fn float_to_word(&mut self, real: Operand, to: &Type, dst: Option<Var>) -> Scalar {
        match width_of(to).narrowing() {
            Some((op, bits)) => {
                let word = self.unary(None, FloatFunction::ToInt, real);
                self.binary(dst, op, word, bits).into()
            }
            None if is_signed(to) => self.unary(dst, FloatFunction::ToInt, real).into(),
            None => self.unary(dst, FloatFunction::ToUnsigned, real).into(),
        }
    }

    /// Each step is exact: the whole number is parted into a multiple of 2³², and a rest from 0 up.
    fn float_to_pair(&mut self, real: Operand, to: &Type) -> Pair {
        // high = floor(whole / 2³²)
        let whole = self.unary(None, FloatFunction::Trunc, real);
        let units = self.float_binary(None, FloatOp::FDiv, whole, Operand::from_real(HIGH_UNIT));
        let units = self.unary(None, FloatFunction::Floor, units);
        let high = self.unary(
            None,
            if is_signed(to) { FloatFunction::ToInt } else { FloatFunction::ToUnsigned },
            units,
        );
        // low = whole - high * 2³²
        let multiple = self.float_binary(None, FloatOp::FMul, units, Operand::from_real(HIGH_UNIT));
        let rest = self.float_binary(None, FloatOp::FSub, whole, multiple);
        Pair::new(self.unary(None, FloatFunction::ToUnsigned, rest), high)
    }

    /// For a pair, only the final sum rounds.
    fn integer_to_double(&mut self, value: Scalar, from: &Type, dst: Option<Var>) -> Operand {
        let function =
            if is_signed(from) { FloatFunction::FromInt } else { FloatFunction::FromUnsigned };
        let Scalar::Pair(Pair { low, high }) = value else {
            return self.unary(dst, function, value.single());
        };
        // high * 2³² + low, where only the high word has a sign.
        let units = self.unary(None, function, high);
        let multiple = self.float_binary(None, FloatOp::FMul, units, Operand::from_real(HIGH_UNIT));
        let rest = self.unary(None, FloatFunction::FromUnsigned, low);
        self.float_binary(dst, FloatOp::FAdd, multiple, rest)
    }

    /// Rounding to a `double` and then to a `float` could go wrong at a tie. So a number of over 53
    /// bits first has its lowest 11 replaced by one bit that says whether any was set. A `double`
    /// then holds it exactly, and it rounds as it would have.
    fn round_to_odd(&mut self, Pair { low, high }: Pair, from: &Type) -> Pair {
        use BinaryOp::{Add, And, GeU, Mul, Or, Xor};
        const SMALL: i32 = 1 << (53 - 32);
        // With the offset, one unsigned comparison tests both ends of a signed range.
        let shifted = self.word(Add, high, if is_signed(from) { SMALL } else { 0 });
        let is_large = self.word(GeU, shifted, if is_signed(from) { 2 * SMALL } else { SMALL });
        // The mask is 0 for a small number, which the rest then leaves as it is.
        let mask = self.word(Mul, is_large, 0x7ff);
        let dropped = self.word(And, low, mask);
        // This carries into the next bit up, unless they are all zero.
        let carried = self.word(Add, dropped, mask);
        let (marked, kept) = (self.word(Or, low, carried), self.word(Xor, mask, -1));
        Pair::new(self.word(And, marked, kept), high)
    }
}
