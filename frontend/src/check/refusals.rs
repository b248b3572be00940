//! What is valid C, but outside the subset. A refusal is an error only if the entry function can
//! reach it, so it is kept with whatever it spoils until linking:
//!
//! - A function or a static has it in its [`Needs`](crate::typed::Needs).
//! - A name or a tag that never got a meaning is bound as `Broken`, and a structure is `broken_by`
//!   it. Whatever uses one of those inherits the refusal.

use super::scopes::Meaning;
use super::{Checker, Reported, Result};
use crate::diagnostics::Refusal;
use crate::limits::ERRORS_SHOWN;
use crate::source::Span;
use crate::syntax::ast::{Declarator, Identifier, Modifier, Specifier, Specifiers};
use crate::typed::EntityKind;

/// Whether a declarator has a body after it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Declaration,
    FunctionDefinition,
}

/// Of a function or a variable, outside any function.
pub(super) struct RefusedDeclaration {
    name: Identifier,
    kind: EntityKind,
    /// Whether it is a definition that other units may ask for.
    is_exported: bool,
    refusals: Vec<Refusal>,
}

impl Checker<'_> {
    pub(super) fn refuse<T>(&mut self, span: Span, message: impl Into<String>) -> Result<T> {
        self.inherit(vec![Refusal { span, message: message.into() }])
    }

    /// For a use of something whose own declaration failed, perhaps through these refusals.
    pub(super) fn inherit<T>(&mut self, refusals: Vec<Refusal>) -> Result<T> {
        // The first few are all that would be shown.
        let room = ERRORS_SHOWN.saturating_sub(self.needs.refusals.len());
        self.needs.refusals.extend(refusals.into_iter().take(room));
        Err(Reported)
    }

    /// Whether something has been refused in the outermost declaration that is being checked. It may
    /// be an attribute that changes a type, and has left no other trace.
    pub(super) fn is_declaration_refused(&self) -> bool {
        self.function.is_none() && !self.needs.refusals.is_empty()
    }

    /// Makes uses of the name inherit what has been refused so far, unless it has a meaning already.
    pub(super) fn bind_broken(&mut self, name: &Identifier) {
        if self.scopes.names.get_here(&name.name).is_none() {
            self.scopes.names.bind(name, Meaning::Broken(self.needs.refusals.clone()));
        }
    }

    /// For a declaration that has failed, through an error or a refusal.
    pub(super) fn mark_broken(
        &mut self,
        specifiers: &Specifiers,
        declarator: &Declarator,
        form: Form,
    ) {
        let Some(name) = &declarator.name else { return };
        self.bind_broken(name);
        if self.function.is_none() && self.needs.refusals.is_empty() {
            self.diagnostics.excuse(&name.name);
        }

        let has = |modifier| {
            specifiers
                .items
                .iter()
                .any(|it| matches!(it, Specifier::Modifier(own) if *own == modifier))
        };
        if self.is_declaration_refused() && !has(Modifier::Typedef) {
            let (kind, is_definition) = if declarator.declares_function() {
                (EntityKind::Function, form == Form::FunctionDefinition)
            } else {
                (EntityKind::Static, !has(Modifier::Extern))
            };
            self.refused.push(RefusedDeclaration {
                name: name.clone(),
                kind,
                is_exported: is_definition && !has(Modifier::Static),
                refusals: self.needs.refusals.clone(),
            });
        }
    }

    /// At the end of the unit, gives each refusal to what was declared. Otherwise another declaration
    /// of the name, or the library, would silently stand in for the refused one.
    pub(super) fn spoil_refused_entities(&mut self) {
        for declaration in std::mem::take(&mut self.refused) {
            let RefusedDeclaration { name, kind, is_exported, refusals } = declaration;
            let entity = match self.linked_by_name.get(&name.name) {
                Some(&index) => Some(self.linked[index].entity),
                None if is_exported => self.entity_for(&name, kind, None).ok(),
                None => None,
            };
            if let Some(entity) = entity.filter(|&it| !self.program.is_refused(it)) {
                self.program.needs_of_mut(entity).refusals = refusals;
            }
        }
    }
}
