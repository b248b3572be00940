//! Bounds for the subscripts of member arrays, so that `s.items[i]` is known not to be `s.count`.
//!
//! As with gcc, only an access that is written as a subscript of the member itself is held to its
//! length. A pointer that is taken from it, as `s.items + i` or `&s.items[i]`, may walk through the whole
//! structure: so `memset`, a `char *` and `container_of` are free to. An array that may be longer than
//! it is declared, as by the struct hack, is bounded below only.

use crate::limits::DATA_BYTES;
use crate::typed::{Expr, ExprKind};
use crate::types::{Int, Kind, RecordId, Records};
use quadc_midend::tac::BinaryOp;

/// How many elements a subscript of the array can reach. `None` unless it is a member.
pub(super) fn reach_of(array: &Expr, records: &Records) -> Option<u32> {
    let (ExprKind::Member(record, offset), Kind::Array(element, length)) =
        (&array.kind, &array.ty.kind)
    else {
        return None;
    };
    let stride = records.size(element).filter(|&bytes| bytes > 0)?;
    match length.constant() {
        // An array of no elements only marks a place, from which a program may go either way.
        Some(0) => None,
        Some(length @ 2..) if is_followed(records, record.ty.record()?, *offset) => Some(length),
        _ => Some(DATA_BYTES / stride + 1),
    }
}

/// Whether the member at this offset is a structure's own, with one after it that takes room.
fn is_followed(records: &Records, id: RecordId, offset: u32) -> bool {
    let record = &records.0[id];
    let takes_room = |ty| records.size(ty).is_some_and(|bytes| bytes > 0);
    let Some(position) = record.members.iter().rposition(|it| it.offset <= offset) else {
        return false;
    };
    let member = &record.members[position];
    match member.ty.record() {
        _ if record.is_union() => false,
        Some(anonymous) => is_followed(records, anonymous, offset - member.offset),
        None => record.members[position + 1..].iter().any(|it| takes_room(&it.ty)),
    }
}

/// Makes `array + index` into `array + (index within reach)`. A constant needs no bounds.
pub(super) fn bound(element: &mut Expr, reach: u32) {
    if let ExprKind::Offset(_, index, _) = &mut element.kind
        && !index.is_constant()
    {
        let reach = Expr::new(ExprKind::integer(reach), Int::Int, index.span);
        let (ty, span) = (index.ty.clone(), index.span);
        let plain = std::mem::replace(index, Box::new(reach.clone()));
        **index = Expr::new(ExprKind::Binary(BinaryOp::Within, plain, Box::new(reach)), ty, span);
    }
}

/// For an lvalue whose address is taken: `&s.items[n]` may be the end, and is not accessed.
pub(super) fn forget_bounds(lvalue: &mut Expr) {
    match &mut lvalue.kind {
        ExprKind::Member(inner, _) | ExprKind::AddressOf(inner) => forget_bounds(inner),
        ExprKind::Dereference(sum) if matches!(sum.kind, ExprKind::Offset(..)) => {
            forget_bounds(sum)
        }
        ExprKind::Offset(array, index, _) => {
            if let ExprKind::Binary(BinaryOp::Within, plain, _) = &index.kind {
                *index = plain.clone();
            }
            // Behind a pointer that is read, the subscripts are those of real accesses.
            if matches!(array.kind, ExprKind::AddressOf(_)) {
                forget_bounds(array);
            }
        }
        _ => {}
    }
}
