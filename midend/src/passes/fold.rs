//! Constant folding, algebraic identities and address modes, for one instruction.

use super::Context;
use super::aliases::bytes;
use super::facts::{Equations, Expr};
use crate::tac::BinaryOp::{
    self, Add, And, Eq, Extend, Mul, Ne, Or, Ror, Shl, Shr, ShrU, Sub, Xor,
};
use crate::tac::{Address, Base, Constant, Operand, Operation, Storage, Unit, Width};

/// A simpler form of `op`, given how its variables were computed.
pub(super) fn fold(
    context: &Context,
    definitions: &Equations,
    op: &Operation,
) -> Option<Operation> {
    let definition = |operand: Operand| definitions.expression_of(operand.var()?);
    match *op {
        Operation::Binary(op, left, right) => {
            fold_constants(op, left, right).or_else(|| combine(op, left, definition(left)?, right))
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
        Operation::Branch(condition, [nonzero, zero]) => {
            match definitions.expression_of(condition)? {
                Expr::Binary(op @ (Eq | Ne), Operand::Var(tested), right)
                    if right.integer() == Some(0) =>
                {
                    Some(Operation::Branch(
                        tested,
                        if op == Ne { [nonzero, zero] } else { [zero, nonzero] },
                    ))
                }
                _ => None,
            }
        }
        _ => None,
    }
}

fn fold_constants(op: BinaryOp, left: Operand, right: Operand) -> Option<Operation> {
    let value = match (op, left, right.integer()) {
        (_, Operand::Const(Constant { global: None, offset }), Some(right)) => {
            op.evaluate(offset, right)?.into()
        }
        (_, Operand::Const(constant), _) if right.var().is_some() || constant.global.is_none() => {
            return Some(Operation::Binary(op.mirrored()?, right, left));
        }
        (Sub, _, Some(right)) if right < 0 && right != i32::MIN => {
            return Some(Operation::Binary(Add, left, (-right).into()));
        }
        (Add | Sub, Operand::Const(address), Some(right)) => {
            Operand::Const(Constant { offset: op.evaluate(address.offset, right)?, ..address })
        }
        (Ror, Operand::Const(Constant { global: Some((global, unit)), offset }), Some(bits)) => {
            let (unit, offset) = convert(unit, offset, bits)?;
            Operand::Const(Constant { global: Some((global, unit)), offset })
        }
        (Add | Sub | Or | Xor | Shl | Shr | ShrU | Ror, _, Some(0))
        | (Mul | BinaryOp::Div | BinaryOp::DivU, _, Some(1))
        | (And, _, Some(-1)) => left,
        (Mul | And, _, Some(0)) => 0.into(),
        (Sub | Xor, _, _) if left == right => 0.into(),
        _ => return None,
    };
    Some(Operation::Copy(value))
}

/// An offset in the unit that rotating a pointer right by `bits` gives, if it is a whole number.
fn convert(unit: Unit, offset: i32, bits: i32) -> Option<(Unit, i32)> {
    let new = [Unit::Byte, Unit::Half, Unit::Word]
        .into_iter()
        .find(|&new| (new as i32 - unit as i32) & 31 == bits)?;
    let bytes = offset.checked_mul(unit.bytes())?;
    (bytes % new.bytes() == 0).then_some((new, bytes / new.bytes()))
}

/// `left op right`, where `left` is known to equal `inner`.
fn combine(op: BinaryOp, left: Operand, inner: Expr, right: Operand) -> Option<Operation> {
    let signed = |op, number: i32| if op == Sub { number.wrapping_neg() } else { number };
    Some(match (inner, op, right.integer()) {
        (
            Expr::Binary(first @ (Add | Sub), base, Operand::Const(step)),
            Add | Sub,
            Some(number),
        ) if first == Add || step.global.is_none() => {
            let offset = signed(first, step.offset).wrapping_add(signed(op, number));
            Operation::Binary(Add, base, Operand::Const(Constant { offset, ..step }))
        }
        (Expr::Binary(Ror, pointer, bits), Ror, Some(more)) => {
            Operation::Binary(Ror, pointer, (bits.integer()?.wrapping_add(more) & 31).into())
        }
        (Expr::Binary(test, a, b), Eq, Some(0)) => Operation::Binary(test.negated()?, a, b),
        (Expr::Binary(test, ..), Ne, Some(0)) if test.negated().is_some() => Operation::Copy(left),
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
        (Expr::FrameAddress(object, unit, index), Add, None)
            if index.integer() == Some(0) && right.var().is_some() =>
        {
            Operation::FrameAddress(object, unit, right)
        }
        (Expr::FrameAddress(object, unit, index), Add | Sub, Some(number)) => {
            Operation::FrameAddress(object, unit, op.evaluate(index.integer()?, number)?.into())
        }
        (Expr::FrameAddress(object, unit, index), Ror, Some(bits)) => {
            let (unit, index) = convert(unit, index.integer()?, bits)?;
            Operation::FrameAddress(object, unit, index.into())
        }
        _ => return None,
    })
}

/// The address with a constant added to it, if the machine has such a mode.
pub(super) fn displaced(address: Address, by: Constant) -> Option<Address> {
    let base = match (by.global, address.base) {
        (None, base) => base,
        (Some((global, unit)), Base::Absolute) if unit == address.width.unit() => {
            Base::Global(global)
        }
        _ => return None,
    };
    Some(Address { base, offset: address.offset.wrapping_add(by.offset), ..address })
}

fn fold_address(address: Address, definitions: &Equations) -> Option<Address> {
    match definitions.expression_of(address.index?)? {
        Expr::Binary(Add, Operand::Var(index), Operand::Const(by)) => {
            displaced(Address { index: Some(index), ..address }, by)
        }
        Expr::Binary(Sub, Operand::Var(index), by) => displaced(
            Address { index: Some(index), ..address },
            by.integer()?.wrapping_neg().into(),
        ),
        Expr::FrameAddress(object, unit, by)
            if (address.base, unit) == (Base::Absolute, address.width.unit()) =>
        {
            displaced(
                Address { base: Base::Frame(object), index: None, ..address },
                by.integer()?.into(),
            )
        }
        _ => None,
    }
}

fn read_constant(context: &Context, address: &Address) -> Option<Operation> {
    let Address { base: Base::Global(global), index: None, is_volatile: false, width, .. } =
        *address
    else {
        return None;
    };
    let (global, start) = (&context.globals[global], u32::try_from(bytes(address).start).ok()?);
    if global.storage != Storage::Const || start / 4 >= global.words() {
        return None;
    }
    let found = global.initial.binary_search_by_key(&(start / 4), |&(offset, _)| offset);
    let word = Operand::Const(found.map_or(0.into(), |index| global.initial[index].1));
    let value =
        if width == Width::Word { word } else { (word.integer()? >> (start % 4 * 8)).into() };
    Some(Operation::reloaded(value, width))
}
