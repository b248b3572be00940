//! Structures, unions and enumerations.

use super::alignment::{Packing, Request, strictest, tightest};
use super::layout::Field;
use super::scopes::{Meaning, Tag};
use super::{Checker, Reported, Result};
use crate::source::Span;
use crate::syntax::ast::{self, Declaration, Identifier, Specifier};
use crate::types::{Int, Kind, Record, RecordKind, Type};

/// What an enumeration is taken to be until its constants are known.
const FORWARD_ENUM: Int = Int::UnsignedInt;

/// Where a tag's earlier declaration must be, for this one to mean the same type.
#[derive(Clone, Copy)]
pub(super) enum TagScope {
    Any,
    Innermost,
}

impl Checker<'_> {
    pub(super) fn record(
        &mut self,
        kind: RecordKind,
        tag: Option<&Identifier>,
        body: Option<&[Declaration]>,
        requests: &[Request],
        scope: TagScope,
        span: Span,
    ) -> Result<Type> {
        // A body always makes a type of this scope.
        let scope = if body.is_some() { TagScope::Innermost } else { scope };
        let known = tag.and_then(|tag| match scope {
            TagScope::Innermost => {
                self.scopes.tags.get_here(&tag.name).map(|(known, _)| (known.clone(), tag))
            }
            TagScope::Any => self.scopes.tags.get(&tag.name).map(|known| (known.clone(), tag)),
        });

        let known = known.filter(|(known, tag)| match *known {
            Tag::Record(id) if body.is_some() && self.program.records.0[id].size.is_some() => {
                !self.overrules_header(tag, self.program.records.0[id].span)
            }
            _ => true,
        });

        // Find the type or make it. Its tag is bound before its body, which may point to it.
        let records = &mut self.program.records.0;
        let id = match known {
            Some((Tag::Record(id), tag)) if body.is_some() && records[id].size.is_some() => {
                let earlier = records[id].span;
                return self.conflict(
                    tag.span,
                    format!("`{}` is already defined", tag.name),
                    earlier,
                );
            }
            Some((Tag::Record(id), _)) if records[id].kind == kind => id,
            Some((_, tag)) => {
                return self
                    .fail(tag.span, format!("`{}` is the tag of another kind of type", tag.name));
            }
            None => {
                let id = records.push(Record {
                    tag: tag.map(|tag| tag.name.clone()),
                    kind,
                    span: tag.map_or(span, |tag| tag.span),
                    members: Vec::new(),
                    size: None,
                    align: 1,
                    has_const: false,
                    has_volatile: false,
                    broken_by: None,
                });
                if let Some(tag) = tag {
                    self.scopes.tags.bind(tag, Tag::Record(id));
                }
                id
            }
        };

        // A body completes it. If that fails, each use of the type inherits the reason.
        if let Some(body) = body {
            let is_refused = self.is_declaration_refused();
            let fields = self
                .fields(body, tightest(requests))
                .and_then(|it| if is_refused { Err(Reported) } else { Ok(it) });
            let laid_out =
                fields.and_then(|it| self.lay_out(id, it, strictest(requests).unwrap_or(1), span));
            self.program.records.0[id].broken_by =
                laid_out.is_err().then(|| self.needs.refusals.clone());
            laid_out?;
        }
        Ok(Kind::Record(id).into())
    }

    fn fields(&mut self, body: &[Declaration], packing: Option<Packing>) -> Result<Vec<Field>> {
        let mut fields = Vec::new();
        for declaration in body {
            let (specifiers, declarators) = match declaration {
                Declaration::Names(specifiers, declarators) => (specifiers, declarators),
                Declaration::StaticAssert(test, message) => {
                    self.static_assert(test, message)?;
                    continue;
                }
            };
            let base = self.base(specifiers)?;
            if let Some(class) = base.storage {
                return self.fail(base.span, format!("a member cannot be `{class}`"));
            }
            let packing = packing.into_iter().chain(tightest(&base.alignments)).min();
            let is_anonymous =
                specifiers.items.iter().any(|it| matches!(it, Specifier::Record { tag: None, .. }));
            if declarators.is_empty() && is_anonymous {
                let ty = self.aligned(base.ty.clone(), &base.alignments, None)?;
                fields.push(Field {
                    name: None,
                    ty,
                    width: None,
                    packing,
                    alignment: strictest(&base.alignments),
                    span: base.span,
                });
            } else if declarators.is_empty() {
                self.warn(base.span, "this declares no member");
            }
            for (declarator, _) in declarators {
                let (name, ty) = (declarator.name.as_ref(), self.declared_type(&base, declarator)?);
                let width =
                    declarator.width.as_ref().map(|it| self.width(it, &ty, name)).transpose()?;
                let own = self.requests(&declarator.alignments)?;
                fields.push(Field {
                    name: name.map(|it| it.name.clone()),
                    ty,
                    width,
                    packing: packing.into_iter().chain(tightest(&own)).min(),
                    alignment: strictest(&own).max(strictest(&base.alignments)),
                    span: name.map_or(base.span, |it| it.span),
                });
            }
        }
        Ok(fields)
    }

    fn width(&mut self, width: &ast::Expr, ty: &Type, name: Option<&Identifier>) -> Result<u32> {
        let Some(int) = ty.int() else {
            return self.fail(
                width.span,
                format!("a bit-field must be an integer, not {}", self.describe(ty)),
            );
        };
        // A width of 0 only moves the next member on, so it goes with no name.
        let least = if name.is_some() { 1 } else { 0 };
        let most = if int == Int::Bool { 1 } else { 8 * int.size() };
        match u32::try_from(self.constant_integer(width, "a bit-field's width")?) {
            Ok(bits) if (least..=most).contains(&bits) => Ok(bits),
            _ => self
                .fail(width.span, format!("this bit-field's width must be from {least} to {most}")),
        }
    }

    pub(super) fn enumeration(
        &mut self,
        tag: Option<&Identifier>,
        constants: Option<&[(Identifier, Option<ast::Expr>)]>,
        packing: Option<Packing>,
    ) -> Result<Type> {
        match (tag, constants) {
            (Some(tag), None) => {
                return match self.scopes.tags.get(&tag.name) {
                    Some(&Tag::Enum(int)) => Ok(int.into()),
                    Some(Tag::BrokenEnum(refusals)) => self.inherit(refusals.clone()),
                    Some(Tag::ForwardEnum) => Ok(FORWARD_ENUM.into()),
                    Some(Tag::Record(_)) => self.fail(
                        tag.span,
                        format!("`{}` is the tag of another kind of type", tag.name),
                    ),
                    None => {
                        self.scopes.tags.bind(tag, Tag::ForwardEnum);
                        Ok(FORWARD_ENUM.into())
                    }
                };
            }
            (Some(tag), _)
                if let Some((known, earlier)) = self.scopes.tags.get_here(&tag.name)
                    && !matches!(known, Tag::ForwardEnum) =>
            {
                return self.conflict(
                    tag.span,
                    format!("`{}` is already defined", tag.name),
                    earlier,
                );
            }
            _ => {}
        }
        let constants = constants.unwrap_or_default();
        let int = self.enumerators(constants, packing);
        if int.is_err() {
            for (name, _) in constants {
                self.bind_broken(name);
            }
        }
        if let Some(tag) = tag {
            let is_named_earlier =
                matches!(self.scopes.tags.get_here(&tag.name), Some((Tag::ForwardEnum, _)));
            if is_named_earlier && int.as_ref().is_ok_and(|&int| int != FORWARD_ENUM) {
                let message = "an enumeration that is named before it is defined must be an `unsigned int`: not packed, and with constants that fit";
                return self.fail(tag.span, message);
            }
            let meaning = match int {
                Ok(int) if !self.is_declaration_refused() => Tag::Enum(int),
                _ => Tag::BrokenEnum(self.needs.refusals.clone()),
            };
            self.scopes.tags.bind(tag, meaning);
        }
        Ok(int?.into())
    }

    /// Binds them, and gives the type that holds them all. As in gcc, it is unsigned unless one is
    /// negative. It has 32 bits, unless it needs more, or is packed and can do with fewer.
    fn enumerators(
        &mut self,
        constants: &[(Identifier, Option<ast::Expr>)],
        packing: Option<Packing>,
    ) -> Result<Int> {
        let (mut next, mut lowest, mut highest) = (0i64, 0, 0);
        for (name, value) in constants {
            let value = value
                .as_ref()
                .map_or(Ok(next), |value| self.constant_integer(value, "an enumerator's value"))?;
            (next, lowest, highest) =
                (value.wrapping_add(1), value.min(lowest), value.max(highest));
            // Each constant is an `int` if it fits, and is in scope for the next.
            let int = [Int::Int, Int::UnsignedInt].into_iter().find(|int| int.wrap(value) == value);
            self.bind(name, Meaning::Enumerator(value, int.unwrap_or(Int::LongLong)))?;
        }
        let sizes = [Int::SignedChar, Int::Short, Int::Int, Int::LongLong].into_iter();
        let mut types = sizes
            .filter(|int| packing.is_some() || int.size() >= 4)
            .map(|int| if lowest < 0 { int } else { int.unsigned() });
        let holds_all = |int: &Int| int.wrap(lowest) == lowest && int.wrap(highest) == highest;
        Ok(types.find(holds_all).expect("64 bits hold any constant"))
    }
}
