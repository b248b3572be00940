//! Structures, unions and enumerations.

use super::scopes::{Meaning, Tag};
use super::{Checker, Reported, Result};
use crate::diagnostics::{NO_64_BITS, gnu_extension};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Declaration, Identifier, Specifier};
use crate::types::{Int, Kind, Member, Record, RecordId, Type};
use rustc_hash::FxHashSet;

impl Checker<'_> {
    pub(super) fn record(
        &mut self,
        is_union: bool,
        tag: Option<&Identifier>,
        body: Option<&[Declaration]>,
        alignment: Option<u32>,
        is_alone: bool,
        span: Span,
    ) -> Result<Type> {
        let declares_here = body.is_some() || is_alone;
        let known = tag.and_then(|tag| match declares_here {
            true => self.scopes.tags.get_here(&tag.name).map(|(&known, _)| (known, tag)),
            false => self.scopes.tags.get(&tag.name).map(|&known| (known, tag)),
        });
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
            Some((Tag::Record(id), _)) if records[id].is_union == is_union => id,
            Some((_, tag)) => {
                return self
                    .fail(tag.span, format!("`{}` is the tag of another kind of type", tag.name));
            }
            None => {
                let id = records.push(Record {
                    tag: tag.map(|tag| tag.name.clone()),
                    is_union,
                    span: tag.map_or(span, |tag| tag.span),
                    members: Vec::new(),
                    size: None,
                    align: 1,
                    has_const: false,
                    is_broken: false,
                });
                if let Some(tag) = tag {
                    self.scopes.tags.bind(tag, Tag::Record(id));
                }
                id
            }
        };
        if let Some(body) = body {
            let laid_out =
                self.members(body).and_then(|members| self.lay_out(id, members, alignment, span));
            self.program.records.0[id].is_broken = laid_out.is_err();
            laid_out?;
        }
        Ok(Kind::Record(id).into())
    }

    fn members(&mut self, body: &[Declaration]) -> Result<Vec<(Option<Name>, Type, Span)>> {
        let mut members = Vec::new();
        for declaration in body {
            let (specifiers, declarators) = match declaration {
                Declaration::Names(specifiers, declarators) => (specifiers, declarators),
                Declaration::StaticAssert(test, message) => {
                    self.static_assert(test, message)?;
                    continue;
                }
            };
            let base = self.base(specifiers, false)?;
            if let Some(class) = base.storage {
                return self.fail(base.span, format!("a member cannot be `{class}`"));
            }
            if declarators.is_empty() {
                if !specifiers
                    .items
                    .iter()
                    .any(|it| matches!(it, Specifier::Record { tag: None, .. }))
                {
                    return self.fail(base.span, "this member needs a name");
                }
                members.push((
                    None,
                    self.aligned(base.ty.clone(), &base.alignments, None)?,
                    base.span,
                ));
            }
            for (declarator, _) in declarators {
                let Identifier { name, span } = declarator.name.clone().ok_or(Reported)?;
                members.push((Some(name), self.declared_type(&base, declarator)?, span));
            }
        }
        Ok(members)
    }

    fn lay_out(
        &mut self,
        id: RecordId,
        declared: Vec<(Option<Name>, Type, Span)>,
        alignment: Option<u32>,
        span: Span,
    ) -> Result<()> {
        let (is_union, count) = (self.program.records.0[id].is_union, declared.len());
        if count == 0 || self.program.records.0[id].size.is_some() {
            return self.fail(
                span,
                if count == 0 {
                    gnu_extension("a structure without members is")
                } else {
                    "this type is defined inside itself".into()
                },
            );
        }
        let (mut members, mut names) = (Vec::<Member>::new(), FxHashSet::default());
        let (mut end, mut align) = (0u32, alignment.unwrap_or(1));
        for (name, ty, span) in declared {
            let is_flexible = matches!(ty.kind, Kind::Array(_, None))
                && !is_union
                && count > 1
                && members.len() + 1 == count;
            let size = if is_flexible { 0 } else { self.size_of(&ty, span, "this member")? };
            let own_align = self.program.records.align(&ty);
            let offset = if is_union { 0 } else { end.next_multiple_of(own_align) };
            (end, align) = (end.max(offset + size), align.max(own_align));
            self.check_size(end.into(), span)?;
            let member = Member { name, ty, offset };
            if let Some(repeat) =
                self.names_in(&member).into_iter().find(|name| !names.insert(name.clone()))
            {
                return self.fail(span, format!("there is already a member named `{repeat}`"));
            }
            members.push(member);
        }
        let records = &mut self.program.records;
        let has_const = members.iter().any(|member| records.has_const(&member.ty));
        let (record, size) = (&mut records.0[id], Some(end.next_multiple_of(align)));
        *record = Record { tag: record.tag.take(), members, size, align, has_const, ..*record };
        Ok(())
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

    /// As in gcc, an enumeration is `unsigned int` unless one of its constants is negative.
    pub(super) fn enumeration(
        &mut self,
        tag: Option<&Identifier>,
        constants: Option<&[(Identifier, Option<ast::Expr>)]>,
    ) -> Result<Type> {
        match (tag, constants) {
            (Some(tag), None) => {
                return match self.scopes.tags.get(&tag.name) {
                    Some(&Tag::Enum(int)) => Ok(int.into()),
                    _ => self.fail(tag.span, format!("`enum {}` has not been defined", tag.name)),
                };
            }
            (Some(tag), _) if let Some((_, earlier)) = self.scopes.tags.get_here(&tag.name) => {
                return self.conflict(
                    tag.span,
                    format!("`{}` is already defined", tag.name),
                    earlier,
                );
            }
            _ => {}
        }
        let (mut next, mut lowest, mut highest) = (0, 0, 0);
        for (name, value) in constants.unwrap_or_default() {
            let value = value
                .as_ref()
                .map_or(Ok(next), |value| self.constant_integer(value, "an enumerator's value"))?;
            (next, lowest, highest) = (value + 1, value.min(lowest), value.max(highest));
            let most: i64 = if lowest < 0 { i32::MAX.into() } else { u32::MAX.into() };
            if highest > most || lowest < i32::MIN.into() {
                return self
                    .fail(name.span, format!("{NO_64_BITS}, and this enumeration needs them"));
            }
            let int = if value > i32::MAX.into() { Int::UnsignedInt } else { Int::Int };
            self.bind(name, Meaning::Enumerator(value as i32, int))?;
        }
        let int = if lowest < 0 { Int::Int } else { Int::UnsignedInt };
        if let Some(tag) = tag {
            self.scopes.tags.bind(tag, Tag::Enum(int));
        }
        Ok(int.into())
    }
}
