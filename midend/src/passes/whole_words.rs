//! A word of a private frame object may be accessed in pieces that overlap, as when a structure of
//! bytes is filled and then copied. This makes each such access one of the whole word, with shifts
//! and masks, so that the word can become a variable.
//!
//! It needs what `scalars` needs, and leaves more loads than it found, for that pass to remove. It is sound
//! since the machine is little-endian, and a widened store puts the word's other bytes back as they were.

use super::scalars::MAX_ELEMENTS;
use crate::tac::{
    Address, Base, BinaryOp, Class, Function, Inst, ObjectId, Operand, Operation, Unit, Width,
};
use cranelift_entity::SecondaryMap;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

pub(super) fn widen_overlapping_accesses(function: &mut Function) {
    let widened = words_to_widen(function);
    if widened.is_empty() {
        return;
    }
    for block in function.blocks.keys() {
        for inst in std::mem::take(&mut function.blocks[block]) {
            if let Some(&address @ Address { base: Base::Frame(object), .. }) = inst.op.address()
                && address.width != Width::Word
                && widened.contains(&(object, address.bytes().start.div_euclid(4)))
            {
                let code = through_whole_word(function, &inst, address);
                function.blocks[block].extend(code);
            } else {
                function.blocks[block].push(inst);
            }
        }
    }
}

/// Each as its object and its number there.
fn words_to_widen(function: &Function) -> BTreeSet<(ObjectId, i64)> {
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
    widened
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
    assert!(shift + 8 * address.width.bytes() <= 32, "the piece lies within one word");
    let mut code = Vec::new();
    let mut compute = |op: Operation| {
        let result = function.temporary(Class::Integer);
        code.push(Inst { dst: Some(result), op, site: inst.site });
        Operand::Var(result)
    };
    // A store replaces its piece of the word, and a load shifts its piece down.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    #[test]
    fn a_byte_is_shifted_out_of_its_word_and_masked_into_it() {
        assert_rewrites(
            each(|_, function| widen_overlapping_accesses(function)),
            "function f(a) int { local w[1]; w[0] = a; x = w[2]:u8; w[1]:u8 = a; return x }",
            "function f(a) int {
                 local w[1]; w[0] = a
                 %1 = w[0]; %2 = %1 shru 16; x = %2 & 255
                 %3 = w[0]; %4 = %3 & -65281; %5 = a & 255; %6 = %5 << 8; %7 = %4 | %6; w[0] = %7
                 return x }",
        );
    }

    #[test]
    fn separate_bytes_and_an_object_that_must_stay_in_memory_are_left() {
        assert_leaves(
            each(|_, function| widen_overlapping_accesses(function)),
            "function f(a) { local w[1]; w[0]:u8 = a; w[1]:u8 = a; return }
             function g(a) { local w[1]; w[0] = a; x = w[1]:u8; p = &w[0]; return }",
        );
    }
}
