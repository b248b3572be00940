//! Reading and writing bit-fields. One that lies in a single unit of memory takes a load to read,
//! and a load and a store to write.

use super::function::Lowerer;
use super::pointers::Pointer;
use super::scalars::{Pair, Scalar};
use crate::types::{BitField, Type};
use quadc_midend::tac::BinaryOp::{And, Extend, Or, Shl, Shr, ShrU};
use quadc_midend::tac::{Operand, Operation, Unit, Width};

/// The bits of a field that one access reaches.
struct Piece {
    /// In bytes, from the field's own pointer.
    offset: i32,
    unit: Unit,
    /// Where the bits are in that unit, and in the field.
    shift: i32,
    place: i32,
    width: i32,
}

/// The field has at most 32 bits.
fn pieces(field: BitField) -> Vec<Piece> {
    let (first, end) = (field.shift as i32, (field.shift + field.width) as i32);
    let (mut pieces, mut offset) = (Vec::new(), 0);
    // Cover its bytes with the largest units that stay inside them.
    let fits = |offset: i32, unit: &Unit| offset + unit.bytes() <= field.bytes as i32;
    while let Some(unit) =
        [Unit::Word, Unit::Half, Unit::Byte].into_iter().find(|it| fits(offset, it))
    {
        // Keep the bits that the unit and the field share, if there are any.
        let (from, to) = (first.max(8 * offset), end.min(8 * (offset + unit.bytes())));
        if from < to {
            pieces.push(Piece {
                offset,
                unit,
                shift: from - 8 * offset,
                place: from - first,
                width: to - from,
            });
        }
        offset += unit.bytes();
    }
    pieces
}

/// A field of over 32 bits, as one for each word of its value.
fn halves(field: BitField) -> [BitField; 2] {
    [
        BitField { width: 32, ..field },
        BitField { shift: field.shift + 32, width: field.width - 32, ..field },
    ]
}

fn low_bits(width: i32) -> i32 {
    (u32::MAX >> (32 - width)) as i32
}

impl Lowerer<'_, '_> {
    pub fn read_bits(&mut self, start: Pointer, field: BitField, ty: &Type) -> Scalar {
        if field.width > 32 {
            let [low, high] = halves(field).map(|half| self.read_bits(start, half, ty).single());
            return Pair { low, high }.into();
        }
        // Bring each piece down to bit 0, and then up to where it belongs in the value.
        let mut value = Operand::from(0);
        for Piece { offset, unit, shift, place, width } in pieces(field) {
            let address = self.address(start.plus(offset), Width::unsigned(unit), ty);
            let loaded = self.compute(None, Operation::Load(address));
            // The piece with the field's top bit brings the sign.
            let bits = if field.is_signed && place + width == field.width as i32 {
                let at_top = self.word(Shl, loaded, 32 - shift - width);
                self.word(Shr, at_top, 32 - width)
            } else {
                // Bits at the top of their unit need no mask: the shift has brought in zeros.
                let at_bottom = self.word(ShrU, loaded, shift);
                self.word(
                    And,
                    at_bottom,
                    if shift + width == 8 * unit.bytes() { -1 } else { low_bits(width) },
                )
            };
            let placed = self.word(Shl, bits, place);
            value = self.word(Or, value, placed);
        }
        value.into()
    }

    pub fn write_bits(&mut self, start: Pointer, field: BitField, ty: &Type, value: Scalar) {
        if field.width > 32 {
            for (half, word) in halves(field).into_iter().zip(value.operands()) {
                self.write_bits(start, half, ty, word.into());
            }
            return;
        }
        let low = value.operands().next().expect("a value has a word");
        for Piece { offset, unit, shift, place, width } in pieces(field) {
            let address = self.address(start.plus(offset), Width::unsigned(unit), ty);
            let mut bits = self.word(ShrU, low, place);
            // The unit's other bits must stay as they are.
            if width < 8 * unit.bytes() {
                // unit = unit & ~(mask << shift) | (bits & mask) << shift
                let own = self.word(And, bits, low_bits(width));
                let own = self.word(Shl, own, shift);
                let loaded = self.compute(None, Operation::Load(address));
                let others = self.word(And, loaded, !(low_bits(width) << shift));
                bits = self.word(Or, others, own);
            }
            self.emit(None, Operation::Store(address, bits));
        }
    }

    /// What the field holds, once the value has been written to it.
    pub fn cut_to_bits(&mut self, field: BitField, value: Scalar) -> Scalar {
        match (value, field.width as i32) {
            // A field of over 32 bits holds all of the low word.
            (Scalar::Pair(Pair { low, high }), _) => {
                Pair::new(low, self.cut_to_bits(halves(field)[1], high.into()).single()).into()
            }
            (_, 32) => value,
            (Scalar::Single(word), width) if field.is_signed => {
                self.word(Extend, word, width).into()
            }
            (Scalar::Single(word), width) => self.word(And, word, low_bits(width)).into(),
        }
    }
}
