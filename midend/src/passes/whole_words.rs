//! A word of a private frame object may be accessed in pieces that overlap, as when a structure of
//! bytes is filled and then copied. This makes each such access one of the whole word, with shifts
//! and masks, so that the word can become a variable.

use super::scalars::MAX_ELEMENTS;
use crate::tac::{
    Address, Base, BinaryOp, Class, Function, Inst, ObjectId, Operand, Operation, Unit, Width,
};
use cranelift_entity::SecondaryMap;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

pub(super) fn widen_overlapping_accesses(function: &mut Function) {
    // See which bytes of each word are accessed together.
    let mut must_stay = SecondaryMap::<ObjectId, bool>::new();
    let mut pieces = BTreeMap::<(ObjectId, i64), Vec<Range<i64>>>::new();
    for inst in function.insts() {
        if let Operation::FrameAddress(object, ..) = inst.op {
            must_stay[object] = true;
        } else if let Some(address @ &Address { base: Base::Frame(object), .. }) = inst.op.address()
        {
            let bytes = address.bytes();
            let is_in_one_word = bytes.start.div_euclid(4) == (bytes.end - 1).div_euclid(4);
            must_stay[object] |=
                address.is_volatile || address.width.class() == Class::Float || !is_in_one_word;
            let known = pieces.entry((object, bytes.start.div_euclid(4))).or_default();
            if !known.contains(&bytes) {
                known.push(bytes);
            }
        }
    }

    // A word's accesses are widened if they overlap, and if its object then becomes variables.
    let (mut widened, mut elements) = (BTreeSet::new(), SecondaryMap::<ObjectId, usize>::new());
    for (&(object, word), pieces) in &pieces {
        let overlap = |a: &Range<i64>, b: &Range<i64>| a != b && a.start < b.end && b.start < a.end;
        if pieces.iter().any(|a| pieces.iter().any(|b| overlap(a, b))) {
            widened.insert((object, word));
            elements[object] += 1;
        } else {
            elements[object] += pieces.len();
        }
    }
    widened.retain(|&(object, _)| !must_stay[object] && elements[object] <= MAX_ELEMENTS);
    if widened.is_empty() {
        return;
    }

    for block in function.blocks.keys() {
        for inst in std::mem::take(&mut function.blocks[block]) {
            let code = match inst.op.address() {
                Some(&address @ Address { base: Base::Frame(object), .. })
                    if address.width != Width::Word
                        && widened.contains(&(object, address.bytes().start.div_euclid(4))) =>
                {
                    through_whole_word(function, &inst, address)
                }
                _ => vec![inst],
            };
            function.blocks[block].extend(code);
        }
    }
}

fn through_whole_word(function: &mut Function, inst: &Inst, address: Address) -> Vec<Inst> {
    let start = address.bytes().start;
    let word = Address {
        offset: start.div_euclid(4) as i32,
        unit: Unit::Word,
        width: Width::Word,
        ..address
    };
    let shift = 8 * start.rem_euclid(4) as i32;
    let mut code = Vec::new();
    let mut compute = |op: Operation| {
        let result = function.temporary(Class::Integer);
        code.push(Inst { dst: Some(result), op, site: inst.site });
        Operand::Var(result)
    };
    let old = compute(Operation::Load(word));
    let op = if let Operation::Store(_, value) = inst.op {
        let mask = (1i32 << (8 * address.width.bytes())) - 1;
        let others = compute(Operation::Binary(BinaryOp::And, old, (!(mask << shift)).into()));
        let piece = compute(Operation::Binary(BinaryOp::And, value, mask.into()));
        let in_place = compute(Operation::Binary(BinaryOp::Shl, piece, shift.into()));
        Operation::Store(word, compute(Operation::Binary(BinaryOp::Or, others, in_place)))
    } else {
        Operation::reloaded(
            compute(Operation::Binary(BinaryOp::ShrU, old, shift.into())),
            address.width,
        )
    };
    code.push(Inst { op, ..*inst });
    code
}
