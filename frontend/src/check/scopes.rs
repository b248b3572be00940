//! What each name means where.

use super::{Checker, Result};
use crate::diagnostics::Refusal;
use crate::source::{Name, Span};
use crate::syntax::ast::Identifier;
use crate::typed::{Entity, LocalId, StaticId};
use crate::types::{Int, RecordId, Type};
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub(super) enum Meaning {
    Local(LocalId),
    /// An array of variable length, with the local that points to it.
    VariableArray(LocalId, Type),
    LocalStatic(StaticId, Type),
    Linked(Entity, Type),
    /// A parameter of a prototype, which a later parameter's type may mention.
    Parameter(Type),
    Typedef(Type),
    Enumerator(i64, Int),
    /// Its declaration was wrong, so its uses say nothing more; or it needed what is refused.
    Broken(Vec<Refusal>),
}

#[derive(Clone)]
pub(super) enum Tag {
    Record(RecordId),
    Enum(Int),
    /// Named before its constants, as GNU C allows.
    ForwardEnum,
    BrokenEnum(Vec<Refusal>),
}

/// One name space. Each name has a stack of bindings, with the depth of each one's scope.
pub(super) struct Bindings<T> {
    stacks: FxHashMap<Name, Vec<(T, Span, usize)>>,
    /// The names bound in each open block.
    blocks: Vec<Vec<Name>>,
}

impl<T> Default for Bindings<T> {
    fn default() -> Self {
        Self { stacks: FxHashMap::default(), blocks: Vec::new() }
    }
}

impl<T> Bindings<T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        Some(&self.stacks.get(name)?.last()?.0)
    }

    /// The binding in the innermost scope, and where it was made.
    pub fn get_here(&self, name: &str) -> Option<(&T, Span)> {
        let (value, span, depth) = self.stacks.get(name)?.last()?;
        (*depth == self.blocks.len()).then_some((value, *span))
    }

    pub fn bind(&mut self, Identifier { name, span }: &Identifier, value: T) {
        self.stacks.entry(name.clone()).or_default().push((value, *span, self.blocks.len()));
        if let Some(block) = self.blocks.last_mut() {
            block.push(name.clone());
        }
    }

    fn close(&mut self) {
        for name in self.blocks.pop().unwrap_or_default() {
            self.stacks.get_mut(&name).and_then(Vec::pop);
        }
    }
}

#[derive(Default)]
pub(super) struct Scopes {
    pub names: Bindings<Meaning>,
    pub tags: Bindings<Tag>,
}

impl Checker<'_> {
    pub(super) fn in_scope<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.names.blocks.push(Vec::new());
        self.scopes.tags.blocks.push(Vec::new());
        let result = check(self);
        self.scopes.names.close();
        self.scopes.tags.close();
        result
    }

    /// Only a name with linkage, or a typedef of the same type, may be declared twice in a scope.
    pub(super) fn bind(&mut self, name: &Identifier, meaning: Meaning) -> Result<()> {
        match (self.scopes.names.get_here(&name.name), &meaning) {
            (None | Some((Meaning::Broken(_), _)), _)
            | (Some((Meaning::Linked(..), _)), Meaning::Linked(..)) => {}
            (Some((Meaning::Typedef(old), _)), Meaning::Typedef(new)) if old.is_compatible(new) => {
            }
            (Some((_, earlier)), _) => {
                if !self.overrules_header(name, earlier) {
                    let message = format!("`{}` is already declared in this scope", name.name);
                    return self.conflict(name.span, message, earlier);
                }
            }
        }
        self.scopes.names.bind(name, meaning);
        Ok(())
    }
}
