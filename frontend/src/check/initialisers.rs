//! Flattens nested, brace-elided and designated initialisers into values at offsets.

use super::expressions::LITERAL;
use super::{Checker, Result};
use crate::limits::{DATA_BYTES, RANGE_ELEMENTS};
use crate::source::Span;
use crate::syntax::ast::{self, Designator, Identifier};
use crate::typed::{Expr, ExprKind, Initialiser, Item};
use crate::types::{BitField, Int, Kind, Length, RecordId, Type};
use rustc_hash::FxHashMap;

/// A part of the object being initialised.
#[derive(Clone)]
struct Part {
    ty: Type,
    offset: u32,
    bits: Option<BitField>,
    /// How many aggregates it lies within.
    depth: u32,
}

impl Part {
    fn is_flexible_member(&self) -> bool {
        self.depth > 0 && matches!(self.ty.kind, Kind::Array(_, Length::Unknown))
    }

    /// Of its first bit.
    fn position(&self) -> u64 {
        8 * u64::from(self.offset) + self.bits.map_or(0, |bits| bits.shift.into())
    }
}

/// An aggregate, and which of its elements or members comes next.
struct Cursor {
    of: Part,
    next: u32,
}

/// One designator, with its value worked out.
#[derive(Clone, Copy)]
enum Step<'d> {
    Index(i64, Span),
    Member(&'d Identifier),
}

/// What the initialiser has said so far.
#[derive(Default)]
struct Filled {
    values: Initialiser,
    /// Which member each union holds, by the union's offset and type.
    members: FxHashMap<(u32, RecordId), u32>,
    /// Where the elements of a flexible array member end, in bytes.
    flexible_end: Option<u32>,
    /// Whether one of those is not the whole object's own, so that there is no room for it.
    has_nested_flexible: bool,
    /// How many of the values may assign or call.
    effects: usize,
    /// How many more items its ranges stand for.
    repeats: i64,
}

impl Filled {
    /// Notes that the array has elements up to this byte.
    fn reach(&mut self, array: &Part, end: u32) {
        if array.is_flexible_member() {
            self.flexible_end = self.flexible_end.max(Some(end));
            self.has_nested_flexible |= array.depth > 1;
        }
    }
}

/// An object with its first value.
pub(super) struct Initialised {
    /// With an array's length filled in.
    pub ty: Type,
    pub values: Initialiser,
    /// Where its flexible array member ends, if that has elements. As in GNU C, a static gets room
    /// for them, though `sizeof` does not say so.
    pub flexible_end: Option<u32>,
}

const TOO_MANY: &str = "there are more initialisers than elements";

type Items = [(Vec<Designator>, ast::Initialiser)];

impl Checker<'_> {
    pub(super) fn initialiser(
        &mut self,
        ty: &Type,
        initialiser: &ast::Initialiser,
    ) -> Result<Initialised> {
        let span = span_of(initialiser);
        if !matches!(ty.kind, Kind::Array(_, Length::Unknown)) {
            self.size_of(ty, span, "this initialiser's variable")?;
        }
        let mut filled = Filled::default();
        let whole = Part { ty: ty.clone(), offset: 0, bits: None, depth: 0 };
        let length = self.fill(&whole, initialiser, &mut filled)?;
        if filled.has_nested_flexible {
            return self.fail(
                span,
                "a flexible array member cannot be initialised inside another structure or an array",
            );
        }
        // `int a[] = {1, 2}` has its length from the furthest element reached.
        let ty = match &ty.kind {
            Kind::Array(element, Length::Unknown) => {
                let complete = self.array_of((**element).clone(), Some(length.into()), span)?;
                Type { alignment: ty.alignment, ..complete }
            }
            _ => ty.clone(),
        };
        Ok(Initialised { ty, values: filled.values, flexible_end: filled.flexible_end })
    }

    /// For an array, gives the number of elements reached.
    fn fill(
        &mut self,
        part: &Part,
        initialiser: &ast::Initialiser,
        filled: &mut Filled,
    ) -> Result<u32> {
        let is_text = |expr: &ast::Expr| {
            let ast::ExprKind::String(text) = &*expr.kind else { return false };
            is_array_for(&part.ty, &text.encoding.unit().into())
        };
        match initialiser {
            ast::Initialiser::Expr(expr) => {
                let value = self.expr(expr)?;
                self.put(part, value, filled)
            }
            ast::Initialiser::List(items, span) => match &items[..] {
                // `int x = {};`
                [] if part.ty.is_scalar() => {
                    self.put(part, Expr::new(ExprKind::integer(0), Int::Int, *span), filled)
                }
                // `int x = {1};`
                [(path, first), others @ ..] if path.is_empty() && part.ty.is_scalar() => {
                    if let Some((_, second)) = others.first() {
                        self.warn(span_of(second), TOO_MANY);
                    }
                    self.fill(part, first, filled)
                }
                // `char s[] = {"text"};`
                [(path, only @ ast::Initialiser::Expr(expr))]
                    if path.is_empty() && is_text(expr) =>
                {
                    self.fill(part, only, filled)
                }
                _ if part.ty.is_scalar() => self.fail(*span, "a scalar takes no designator"),
                _ => {
                    // Braces start the part afresh: what they leave out is zero.
                    self.clear(part, filled);
                    self.fill_list(part, items, filled)
                }
            },
        }
    }

    fn fill_list(&mut self, whole: &Part, items: &Items, filled: &mut Filled) -> Result<u32> {
        // The aggregates that are open, outermost first. Inner ones have had their braces elided.
        let mut open = vec![Cursor { of: whole.clone(), next: 0 }];
        let mut reached = 0;
        for (designators, initialiser) in items {
            // A range stands for one item at each of its indices.
            let paths = self.paths(designators, filled)?;
            // Its value is checked and evaluated for each, which only a plain value cannot tell.
            let before = (filled.effects, self.program.statics.len());
            for path in &paths {
                // A designator counts from the braces that it is in. Later items go on from there.
                if !path.is_empty() {
                    open = vec![Cursor { of: whole.clone(), next: 0 }];
                    self.designate(&mut open, path, filled)?;
                }
                if self.fill_next(&mut open, initialiser, filled)? {
                    reached = reached.max(open[0].next + 1);
                    self.step(&mut open);
                } else {
                    self.warn(span_of(initialiser), TOO_MANY);
                }
                if paths.len() > 1 && (filled.effects, self.program.statics.len()) != before {
                    let message = "a range's value may not assign, call or make an object";
                    return self.refuse(span_of(initialiser), message);
                }
            }
        }
        Ok(reached)
    }

    /// The paths that the designators stand for: one, unless they have a range.
    fn paths<'d>(
        &mut self,
        designators: &'d [Designator],
        filled: &mut Filled,
    ) -> Result<Vec<Vec<Step<'d>>>> {
        let mut paths = vec![Vec::new()];
        for designator in designators {
            let steps = match designator {
                Designator::Member(name) => vec![Step::Member(name)],
                Designator::Index(range) => {
                    let (first, last) = self.constant_range(range, "a designator")?;
                    let span = range.first.span;
                    let repeats = last.saturating_sub(first).saturating_mul(paths.len() as i64);
                    filled.repeats = filled.repeats.saturating_add(repeats);
                    if repeats < 0 {
                        return self.fail(span, "this range is empty");
                    } else if filled.repeats > RANGE_ELEMENTS {
                        let message =
                            format!("ranges give more than the limit of {RANGE_ELEMENTS} elements");
                        return self.fail(span, message);
                    }
                    (first..=last).map(|index| Step::Index(index, span)).collect()
                }
            };
            let extended = |path: &Vec<Step<'d>>| -> Vec<Vec<Step<'d>>> {
                steps.iter().map(|&step| [&path[..], &[step]].concat()).collect()
            };
            paths = paths.iter().flat_map(extended).collect();
        }
        Ok(paths)
    }

    /// Says whether there was a part left for it.
    fn fill_next(
        &mut self,
        open: &mut Vec<Cursor>,
        initialiser: &ast::Initialiser,
        filled: &mut Filled,
    ) -> Result<bool> {
        // A list in braces is for the next part as a whole.
        let ast::Initialiser::Expr(expr) = initialiser else {
            let Some(part) = self.current(open, filled) else { return Ok(false) };
            return self.fill(&part, initialiser, filled).map(|_| true);
        };
        // Go into aggregates until the value suits the part.
        let value = self.expr(expr)?;
        let is_text = matches!(value.kind, ExprKind::String(_));
        while let Some(part) = self.current(open, filled) {
            if part.ty.is_scalar()
                || is_text
                    && matches!(&part.ty.kind, Kind::Array(element, _) if element.int().is_some())
                || part.ty.record().is_some() && part.ty.is_compatible(&value.ty)
            {
                return self.put(&part, value, filled).map(|_| true);
            }
            // An empty aggregate has no scalar to take it.
            if self.program.records.size(&part.ty) == Some(0) {
                return Ok(false);
            }
            open.push(Cursor { of: part, next: 0 });
        }
        Ok(false)
    }

    /// The element or member that the cursor is at; `None` once the aggregate is full.
    fn child(&self, cursor: &Cursor) -> Option<Part> {
        let (ty, offset, bits) = match &cursor.of.ty.kind {
            Kind::Array(element, length)
                if length.constant().is_none_or(|length| cursor.next < length) =>
            {
                (
                    (**element).clone(),
                    self.program.records.size(element)?.checked_mul(cursor.next)?,
                    None,
                )
            }
            Kind::Record(record) => {
                let member = self.program.records.0[*record].members.get(cursor.next as usize)?;
                (member.ty.clone(), member.offset, member.bits)
            }
            _ => return None,
        };
        let depth = cursor.of.depth + 1;
        (offset < DATA_BYTES).then(|| Part { ty, offset: cursor.of.offset + offset, bits, depth })
    }

    /// Moves the innermost cursor on. A union is full after one member.
    fn step(&self, open: &mut [Cursor]) {
        if let Some(cursor) = open.last_mut() {
            let is_union =
                cursor.of.ty.record().is_some_and(|it| self.program.records.0[it].is_union());
            cursor.next = if is_union { u32::MAX } else { cursor.next + 1 };
        }
    }

    /// The next part to initialise, leaving the aggregates that are full.
    fn current(&self, open: &mut Vec<Cursor>, filled: &mut Filled) -> Option<Part> {
        while let Some(cursor) = open.last() {
            if let Some(part) = self.child(cursor) {
                self.enter(cursor, filled);
                return Some(part);
            }
            open.pop();
            self.step(open);
        }
        None
    }

    /// Opens a cursor for each step of a path such as `.a[2].b`.
    fn designate(
        &mut self,
        open: &mut Vec<Cursor>,
        path: &[Step],
        filled: &mut Filled,
    ) -> Result<()> {
        let mut aggregate = open.pop().map(|cursor| cursor.of);
        for &step in path {
            let ty = aggregate.as_ref().map_or(Kind::Void, |part| part.ty.kind.clone());
            let (numbers, span) = match (step, ty) {
                (Step::Index(index, span), Kind::Array(..)) => {
                    (vec![u32::try_from(index).unwrap_or(u32::MAX)], span)
                }
                (Step::Member(name), Kind::Record(record)) => (
                    self.member_path(record, name)?.into_iter().map(|it| it as u32).collect(),
                    name.span,
                ),
                (Step::Index(_, span), _) => {
                    return self.fail(span, "an index designates only in an array");
                }
                (Step::Member(name), _) => {
                    return self
                        .fail(name.span, "a member designates only in a structure or union");
                }
            };
            // A name inside an anonymous member takes several steps.
            for next in numbers {
                let Some(cursor) =
                    aggregate.map(|of| Cursor { of, next }).filter(|it| self.child(it).is_some())
                else {
                    return self.fail(span, "this designator is outside the object");
                };
                aggregate = self.child(&cursor);
                self.enter(&cursor, filled);
                open.push(cursor);
            }
        }
        Ok(())
    }

    /// Notes that the cursor's next part is about to get a value.
    fn enter(&self, cursor: &Cursor, filled: &mut Filled) {
        if let Kind::Array(element, Length::Unknown) = &cursor.of.ty.kind {
            let size = self.program.records.size(element).unwrap_or(0);
            let bytes = size.saturating_mul(cursor.next + 1);
            filled.reach(&cursor.of, cursor.of.offset.saturating_add(bytes));
        }
        // A member of a union replaces whatever other member it had.
        let records = &self.program.records.0;
        if let Some(union) = cursor.of.ty.record().filter(|&it| records[it].is_union())
            && filled.members.insert((cursor.of.offset, union), cursor.next) != Some(cursor.next)
        {
            self.clear(&cursor.of, filled);
        }
    }

    /// Drops the earlier values that overlap the part.
    fn clear(&self, part: &Part, filled: &mut Filled) {
        // An array without a length has all that follows its start.
        let width = |ty, bits: Option<BitField>| {
            bits.map_or(8 * u64::from(self.program.records.size(ty).unwrap_or(u32::MAX)), |it| {
                it.width.into()
            })
        };
        // No two values overlap, so those to drop are the last ones that start before its end.
        let before_end = filled.values.range(..part.position() + width(&part.ty, part.bits)).rev();
        let overlapping = before_end.take_while(|&(start, item)| {
            start + width(&item.value.ty, item.bits) > part.position()
        });
        for start in overlapping.map(|(&start, _)| start).collect::<Vec<_>>() {
            filled.values.remove(&start);
        }
    }

    /// As in gcc, a static's initialiser may take a compound literal, or a `const` structure, whole.
    fn values_of_constant(&self, value: &Expr, wanted: &Type) -> Option<Initialiser> {
        let ExprKind::Static(id) = value.kind else { return None };
        let variable = &self.program.statics[id];
        let definition = variable.definition.as_ref()?;
        let is_literal = definition.is_hidden && *variable.name == *LITERAL;
        let is_fixed = is_literal || value.ty.is_const && !value.ty.is_volatile;
        let fits = (is_literal || !wanted.is_scalar())
            && wanted.is_compatible(&value.ty)
            && Some(definition.bytes) == self.program.records.size(&value.ty);
        (self.is_in_static_initialiser && is_fixed && fits).then(|| definition.initialiser.clone())
    }

    /// Gives the part one value, in place of any that it had. For a string, gives the length.
    fn put(&mut self, part: &Part, value: Expr, filled: &mut Filled) -> Result<u32> {
        self.clear(part, filled);
        filled.effects += usize::from(value.has_effects);
        if let Some(values) =
            self.values_of_constant(&value, &part.ty).filter(|_| part.bits.is_none())
        {
            filled.values.extend(values.into_iter().map(|(at, item)| (part.position() + at, item)));
            return Ok(value.ty.length().unwrap_or(1));
        }
        match (&part.ty.kind, &value.kind) {
            (Kind::Array(element, length), ExprKind::String(bytes))
                if is_array_for(&part.ty, value.ty.innermost()) =>
            {
                // Each character is an item of its own. The final null is among the zeros left out,
                // so an array need not have room for it.
                let int = element.int().expect("a string is of integers");
                let characters = bytes.chunks(int.size() as usize);
                let room = length.constant().map_or(usize::MAX, |length| length as usize);
                if characters.len() > room {
                    self.warn(value.span, "this string is longer than its array");
                }
                let length = characters.len() as u32 + 1;
                let positions = (part.position()..).step_by(8 * int.size() as usize);
                for (position, character) in positions.zip(characters.take(room)) {
                    let code = character.iter().rfold(0, |code, &byte| code << 8 | i64::from(byte));
                    let value = Expr::new(ExprKind::integer(int.wrap(code)), int, value.span);
                    filled.values.insert(position, Item { value, bits: None });
                }
                filled.reach(part, part.offset + length * int.size());
                Ok(length)
            }
            (Kind::Array(..), _) => self.fail(
                value.span,
                format!("{} needs a list in braces to initialise it", self.describe(&part.ty)),
            ),
            _ => {
                filled.values.insert(
                    part.position(),
                    Item { value: self.assigned(value, &part.ty)?, bits: part.bits },
                );
                Ok(1)
            }
        }
    }
}

fn span_of(initialiser: &ast::Initialiser) -> Span {
    match initialiser {
        ast::Initialiser::Expr(expr) => expr.span,
        ast::Initialiser::List(_, span) => *span,
    }
}

/// Whether a string of such units can initialise the type.
fn is_array_for(ty: &Type, unit: &Type) -> bool {
    let Kind::Array(element, _) = &ty.kind else { return false };
    element.is_compatible(unit) || element.is_character() && unit.is_character()
}
