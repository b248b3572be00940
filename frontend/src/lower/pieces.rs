//! Cuts a small object into the pieces by which it is copied or filled.
//!
//! A floating-point member is a piece of its own, so that a copy accesses it as all other code does,
//! and it can become a variable. The bytes between go by words, however they are aligned, since the
//! machine counts one access for any word. Any cut is sound: the pieces cover each byte once, and
//! a load and a store of any width keep every bit, even of a NaN.

use super::{ModuleBuilder, width_of};
use crate::types::{Kind, Type};
use quadc_midend::tac::Width;
use std::ops::Range;

/// A larger object is copied in a loop, and is never made variables.
pub(super) const MAX_PIECES: u32 = 32;

#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// In bytes.
    pub offset: i32,
    pub width: Width,
}

/// Words, and then a half and a byte for what is left.
pub(super) fn pieces_of_bytes(bytes: Range<i32>) -> Vec<Piece> {
    let (mut pieces, mut offset) = (Vec::new(), bytes.start);
    for width in [Width::Word, Width::U16, Width::U8] {
        while offset + width.bytes() <= bytes.end {
            pieces.push(Piece { offset, width });
            offset += width.bytes();
        }
    }
    pieces
}

impl ModuleBuilder<'_> {
    /// In the order of their offsets. `None` if there would be too many.
    pub(super) fn pieces_of(&self, ty: &Type) -> Option<Vec<Piece>> {
        if self.size(ty) > 8 * MAX_PIECES {
            return None;
        }
        let mut floats = Vec::new();
        self.find_floats(ty, 0, &mut floats);
        let (mut pieces, mut covered) = (Vec::new(), 0);
        for float in floats {
            assert!(covered <= float.offset, "members are in order, and do not overlap");
            pieces.extend(pieces_of_bytes(covered..float.offset));
            pieces.push(float);
            covered = float.offset + float.width.bytes();
        }
        pieces.extend(pieces_of_bytes(covered..self.size(ty) as i32));
        (pieces.len() <= MAX_PIECES as usize).then_some(pieces)
    }

    /// A union has none, since it is not known which of its members is in use.
    fn find_floats(&self, ty: &Type, offset: i32, floats: &mut Vec<Piece>) {
        let records = &self.program.records;
        if records.size(ty).unwrap_or(0) == 0 {
            return;
        }
        match &ty.kind {
            Kind::Float(_) => floats.push(Piece { offset, width: width_of(ty) }),
            Kind::Array(element, _) => {
                for start in (0..self.size(ty)).step_by(self.size(element) as usize) {
                    self.find_floats(element, offset + start as i32, floats);
                }
            }
            &Kind::Record(id) if !records.0[id].is_union() => {
                for member in &records.0[id].members {
                    self.find_floats(&member.ty, offset + member.offset as i32, floats);
                }
            }
            _ => {}
        }
    }
}
