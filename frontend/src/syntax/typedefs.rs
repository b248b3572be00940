//! Which names are types. C cannot be parsed without that: `a * b;` declares `b` if `a` is one.

use crate::source::Name;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Type,
    Value,
}

/// It binds only the names that are typedef names, or that hide one.
#[derive(Default)]
pub(super) struct Typedefs {
    /// Each name's bindings, outermost first, with the depth of each one's scope.
    bindings: FxHashMap<Name, Vec<(usize, Meaning)>>,
    /// The names that each open scope binds. The file's scope, of depth 0, is not among them.
    scopes: Vec<Vec<Name>>,
    /// In any scope, open or closed.
    ever_declared: FxHashSet<Name>,
}

impl Typedefs {
    pub fn is_one(&self, name: &Name) -> bool {
        matches!(self.bindings_of(name), [.., (_, Meaning::Type)])
    }

    pub fn is_one_in_the_file(&self, name: &Name) -> bool {
        let outermost = self.bindings_of(name).iter().take_while(|&&(depth, _)| depth == 0);
        matches!(outermost.last(), Some((_, Meaning::Type)))
    }

    fn bindings_of(&self, name: &Name) -> &[(usize, Meaning)] {
        self.bindings.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn was_ever_declared(&self, name: &Name) -> bool {
        self.ever_declared.contains(name)
    }

    /// Undoes a guess that the name is a type.
    pub fn forget(&mut self, name: &Name) {
        self.bindings.remove(name);
        self.ever_declared.remove(name);
    }

    pub fn bind(&mut self, name: &Name, meaning: Meaning) {
        self.ever_declared.insert(name.clone());
        if meaning == Meaning::Value && !self.is_one(name) {
            return;
        }
        self.bindings.entry(name.clone()).or_default().push((self.scopes.len(), meaning));
        if let Some(scope) = self.scopes.last_mut() {
            scope.push(name.clone());
        }
    }

    pub fn open_scope(&mut self) {
        self.scopes.push(Vec::new());
    }

    /// For the scopes that a syntax error has left open.
    pub fn close_all_scopes(&mut self) {
        while !self.scopes.is_empty() {
            self.close_scope();
        }
    }

    pub fn close_scope(&mut self) {
        for name in self.scopes.pop().expect("the grammar opened it") {
            self.bindings.get_mut(&name).and_then(Vec::pop);
        }
    }
}
