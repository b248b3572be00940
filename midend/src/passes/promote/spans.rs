//! The bytes that an access stays among, if it has a subscript with bounds.
//!
//! `p->items[i]` is at `p + 4 + 4 * i`, and the clue `i within 100` puts that between `p + 4` and
//! `p + 400`. So it is not `p->count`, at `p`. Two spans are compared only if they start a constant
//! apart, so nothing is assumed of where another pointer leads, or of types.
//!
//! The clue holds only where the program makes the access. A place that `promote` holds is rightly
//! given a span too if every access to it has that one, since its value comes from one or goes to one.

use super::formulas::{Formula, FormulaId, Formulas, Sum, Term};
use crate::tac::{Address, Base, BinaryOp};

/// The values from `least` to `least + spread`, modulo 2³².
#[derive(Clone, PartialEq)]
pub(super) struct Span {
    pub least: Sum,
    spread: i64,
}

/// A span that is wider says nothing.
const MAX_SPREAD: i64 = 1 << 31;

impl Span {
    pub fn exactly(sum: &Sum) -> Self {
        Self { least: sum.clone(), spread: 0 }
    }

    /// That of the first byte of an access, whose index has this formula. `None` if it has no bounds.
    pub fn of_access(formulas: &Formulas, address: &Address, index: FormulaId) -> Option<Self> {
        let index = Self::of(formulas, index)?;
        let spread = index.spread * i64::from(address.unit.bytes());
        Some(Self { least: index.least.first_byte(address), spread })
    }

    /// `None` unless it is linear in an index with bounds.
    fn of(formulas: &Formulas, id: FormulaId) -> Option<Self> {
        let zero = Self::exactly(&Sum::default());
        let (op, left, right) = match formulas.get(id) {
            Formula::Leaf(_) => return None,
            Formula::FrameAddress(object, unit, index) => {
                let start = Sum::of(Term::Start(Base::Frame(object), unit), 0);
                return Self::exactly(&start).plus(1, &Self::of(formulas, index)?);
            }
            Formula::Binary(op, left, right) => (op, left, right),
        };
        let number =
            Some(formulas.sum(right)).filter(|it| it.terms.is_empty()).map(|it| it.constant);
        match (op, number) {
            (BinaryOp::Within, Some(length @ 1..)) => {
                Some(Self { spread: (length - 1).into(), ..zero })
            }
            (BinaryOp::Mul, Some(factor @ 1..)) => zero.plus(factor, &Self::of(formulas, left)?),
            _ => {
                let scale = op.scale()?;
                let (of_left, of_right) = (Self::of(formulas, left), Self::of(formulas, right));
                if of_left.is_none() && of_right.is_none() {
                    return None;
                }
                let exactly = |part| Self::exactly(formulas.sum(part));
                of_left
                    .unwrap_or_else(|| exactly(left))
                    .plus(scale, &of_right.unwrap_or_else(|| exactly(right)))
            }
        }
    }

    fn plus(self, factor: i32, other: &Self) -> Option<Self> {
        assert!(factor > 0, "the least of a sum is the sum of the least");
        let spread = self.spread + i64::from(factor) * other.spread;
        (spread <= MAX_SPREAD)
            .then(|| Self { least: self.least.plus(factor, &other.least), spread })
    }

    /// Whether accesses of so many bytes, which start in the two, cannot overlap.
    pub fn is_apart(&self, bytes: i32, other: &Self, other_bytes: i32) -> bool {
        let ahead = i64::from(other.least.constant.wrapping_sub(self.least.constant) as u32);
        self.least.terms == other.least.terms
            && self.spread + i64::from(bytes) <= ahead
            && ahead + other.spread + i64::from(other_bytes) <= 1 << 32
    }
}
