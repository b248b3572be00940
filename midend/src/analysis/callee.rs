//! What a call runs, as far as its instruction shows.

use crate::tac::{FuncId, Operation};
use cranelift_entity::SecondaryMap;
use std::ops::{Index, IndexMut};

/// A node of the call graph.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Callee {
    Function(FuncId),
    /// Stands for every call through a pointer, which may run any function whose address is taken.
    ThroughPointer,
}

impl Callee {
    /// `None` unless the operation enters a function. A `SetJump` does not: what runs before its
    /// second return is entered by other calls.
    pub fn of(op: &Operation) -> Option<Self> {
        let enters = op.is_call() && !op.returns_twice();
        enters.then(|| op.callee().map_or(Self::ThroughPointer, Self::Function))
    }

    pub fn function(self) -> Option<FuncId> {
        match self {
            Self::Function(id) => Some(id),
            Self::ThroughPointer => None,
        }
    }
}

impl From<FuncId> for Callee {
    fn from(id: FuncId) -> Self {
        Self::Function(id)
    }
}

/// A table with an entry for each [`Callee`].
pub(crate) struct PerCallee<T: Clone> {
    functions: SecondaryMap<FuncId, T>,
    through_pointer: T,
}

impl<T: Clone> PerCallee<T> {
    pub fn filled_with(value: T) -> Self {
        Self { functions: SecondaryMap::with_default(value.clone()), through_pointer: value }
    }
}

impl<T: Clone, C: Into<Callee>> Index<C> for PerCallee<T> {
    type Output = T;

    fn index(&self, callee: C) -> &T {
        match callee.into() {
            Callee::Function(id) => &self.functions[id],
            Callee::ThroughPointer => &self.through_pointer,
        }
    }
}

impl<T: Clone, C: Into<Callee>> IndexMut<C> for PerCallee<T> {
    fn index_mut(&mut self, callee: C) -> &mut T {
        match callee.into() {
            Callee::Function(id) => &mut self.functions[id],
            Callee::ThroughPointer => &mut self.through_pointer,
        }
    }
}
