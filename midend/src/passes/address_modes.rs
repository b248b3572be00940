//! Folds the arithmetic that made an access's index into the access itself.
//!
//! It is one of `fold`'s rules. It leaves only modes that the machine has, and is sound since the new
//! address is the same sum, of the same bytes.

use super::facts::{Expr, Lookup};
use crate::tac::{Address, Base, BinaryOp, Constant, Operand, Unit, Var};

/// The same access with a simpler index, given how that index was computed.
pub(super) fn fold_address(address: Address, definitions: Lookup) -> Option<Address> {
    let indexed_by = |index: Var| Address { index: Some(index), ..address };
    match definitions(address.index?)? {
        // `[i + c]` and `[i - c]`, where `c` may be a global's address.
        Expr::Binary(BinaryOp::Add, Operand::Var(index), Operand::Const(by)) => {
            displaced(indexed_by(index), by)
        }
        Expr::Binary(BinaryOp::Sub, Operand::Var(index), by) => {
            displaced(indexed_by(index), by.integer()?.wrapping_neg().into())
        }
        // A pointer to an element of a static array: the machine can scale the index itself.
        Expr::Binary(op, Operand::Const(start), Operand::Var(index))
            if address.unit == Unit::Byte && op.scale() == Some(address.width.unit().bytes()) =>
        {
            in_own_unit(displaced(indexed_by(index), start)?)
        }
        // A pointer to a fixed place in the frame.
        Expr::FrameAddress(object, unit, by)
            if (address.base, address.unit) == (Base::Absolute, unit) =>
        {
            let in_frame = Address { base: Base::Frame(object), index: None, ..address };
            displaced(in_frame, by.integer()?.into())
        }
        _ => None,
    }
}

/// The address with a constant added to it, if the machine has such a mode.
pub(super) fn displaced(address: Address, by: Constant) -> Option<Address> {
    let base = match (by.global, address.base) {
        (None, base) => base,
        (Some((global, unit)), Base::Absolute) if unit == address.unit => Base::Global(global),
        _ => return None,
    };
    let moved = Address { base, offset: address.offset.wrapping_add(by.offset), ..address };
    // Once no pointer is left in it, an access takes the form that a named variable would have.
    Some(in_own_unit(moved).filter(|_| moved.index.is_none()).unwrap_or(moved))
}

/// An aligned access to a named object, with its offset counted in the size of the access.
fn in_own_unit(address: Address) -> Option<Address> {
    let unit = address.width.unit();
    let per_unit = unit.bytes() / address.unit.bytes();
    let is_possible = address.base != Base::Absolute && address.offset % per_unit == 0;
    is_possible.then_some(Address { offset: address.offset / per_unit, unit, ..address })
}

#[cfg(test)]
mod tests {
    use crate::passes::OptLevel;
    use crate::passes::testing::assert_folds;
    use rstest::rstest;

    #[rstest]
    #[case::offset("p = a - 2", "x = [p + 5]", "x = [a + 3]")]
    #[case::global("p = a + &t[1]", "[p] = b", "t[a + 1] = b")]
    #[case::frame("local v[4]; p = &v[1]", "x = [p + 2]", "x = v[3]")]
    #[case::not_two_variables("p = a + b", "x = [p]", "x = [p]")]
    #[case::not_after_a_change("p = a + 1; a = [b]", "x = [p]", "x = [p]")]
    fn folds(#[case] earlier: &str, #[case] before: &str, #[case] after: &str) {
        assert_folds(OptLevel::O1, earlier, before, after);
    }
}
