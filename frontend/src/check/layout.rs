//! Where the members of a structure or union lie, by the rules of gcc for 32-bit x86.

use super::alignment::Packing;
use super::{Checker, Result};
use crate::source::{Name, Span};
use crate::types::{BitField, Int, Kind, Length, Member, Record, RecordId, Type};
use rustc_hash::FxHashSet;

/// A member as it is declared.
pub(super) struct Field {
    pub name: Option<Name>,
    pub ty: Type,
    /// That of a bit-field.
    pub width: Option<u32>,
    pub packing: Option<Packing>,
    /// What the member itself asks for, as against its type.
    pub alignment: Option<u32>,
    pub span: Span,
}

impl Checker<'_> {
    /// `least_align` is what the record itself asks for.
    pub(super) fn lay_out(
        &mut self,
        id: RecordId,
        fields: Vec<Field>,
        least_align: u32,
        span: Span,
    ) -> Result<()> {
        let (is_union, count) = (self.program.records.0[id].is_union(), fields.len());
        if self.program.records.0[id].size.is_some() {
            return self.fail(span, "this type is defined inside itself");
        }
        let (mut members, mut names) = (Vec::<Member>::new(), FxHashSet::default());
        // Positions count in bits.
        let (mut end, mut align) = (0u64, least_align);
        for (index, field) in fields.into_iter().enumerate() {
            // Only the last member of a structure may lack its length, and it takes no room.
            let is_flexible = matches!(field.ty.kind, Kind::Array(_, Length::Unknown))
                && !is_union
                && index > 0
                && index + 1 == count;
            let size =
                if is_flexible { 0 } else { self.size_of(&field.ty, field.span, "this member")? };

            // A union's members all start at 0. A structure's each follow the one before.
            let start = self.start_of(&field, size, if is_union { 0 } else { end });
            end = end.max(start + field.width.map_or(8 * u64::from(size), u64::from));
            self.check_size((end / 8) as i64, field.span)?;

            // A bit-field without a name is only padding.
            if field.width.is_some() && field.name.is_none() {
                continue;
            }
            // The record is as aligned as its strictest member.
            align = align.max(self.align_of(&field));
            let span = field.span;
            let member = member_at(field, size, start);
            // The members of an anonymous member count as the record's own.
            if let Some(repeat) =
                self.names_in(&member).into_iter().find(|name| !names.insert(name.clone()))
            {
                return self.fail(span, format!("there is already a member named `{repeat}`"));
            }
            members.push(member);
        }

        // The size is padded to the alignment, so that each element of an array is aligned too.
        let records = &mut self.program.records;
        let has_const = members.iter().any(|member| records.has_const(&member.ty));
        let has_volatile = members.iter().any(|member| records.has_volatile(&member.ty));
        let (record, size) =
            (&mut records.0[id], Some((end.div_ceil(8) as u32).next_multiple_of(align)));
        *record = Record {
            tag: record.tag.take(),
            members,
            size,
            align,
            has_const,
            has_volatile,
            broken_by: None,
            ..*record
        };
        Ok(())
    }

    fn align_of(&self, field: &Field) -> u32 {
        let natural = self.program.records.align(&field.ty);
        match field.packing {
            None => natural,
            Some(Packing::Attribute) => field.alignment.unwrap_or(1),
            Some(Packing::Pragma(most)) => natural.min(most),
        }
    }

    /// The first position from `free` on that suits the field.
    fn start_of(&self, field: &Field, size: u32, free: u64) -> u64 {
        // Even a bit-field starts where it asks to, as far as packing allows.
        let asked = field.alignment.map(|bytes| bytes.min(self.align_of(field)));
        let free = asked.map_or(free, |bytes| free.next_multiple_of(8 * u64::from(bytes)));
        let unit = 8 * u64::from(self.program.records.align(&field.ty));
        match field.width {
            None => free.next_multiple_of(8 * u64::from(self.align_of(field))),
            // `int : 0` closes the present unit, even in a packed record.
            Some(0) => free.next_multiple_of(unit),
            // Unless it is packed, a bit-field lies within one aligned object of its type.
            Some(width)
                if field.packing.is_none()
                    && free % unit + u64::from(width) > 8 * u64::from(size) =>
            {
                free.next_multiple_of(unit)
            }
            Some(_) => free,
        }
    }

    fn names_in(&self, member: &Member) -> Vec<Name> {
        match (&member.name, member.ty.record()) {
            (None, Some(inner)) => self.program.records.0[inner]
                .members
                .iter()
                .flat_map(|it| self.names_in(it))
                .collect(),
            (name, _) => name.iter().cloned().collect(),
        }
    }
}

fn member_at(Field { name, ty, width, packing, .. }: Field, size: u32, start: u64) -> Member {
    let Some(width) = width else {
        return Member { name, ty, offset: (start / 8) as u32, bits: None };
    };
    // An access may touch the aligned units that the bits are in. If packed, those are bytes.
    let unit = if packing.is_some() { 1 } else { size.min(4) };
    let shift = (start % u64::from(8 * unit)) as u32;
    let bytes = (shift + width).div_ceil(8).next_multiple_of(unit);
    let bits = BitField { bytes, shift, width, is_signed: ty.int().is_some_and(Int::is_signed) };
    Member { name, ty, offset: ((start - u64::from(shift)) / 8) as u32, bits: Some(bits) }
}
