//! Which registers each function of a program promises to preserve.

use super::{Conventions, Reg};
use crate::tac::{Class, FuncId};
use cranelift_entity::SecondaryMap;

/// A function may overwrite its caller-saved registers, which are 1 to some number. So the sets
/// that calls clobber nest.
#[derive(Clone, Debug)]
pub struct Promises {
    passing: Conventions,
    own: SecondaryMap<FuncId, Conventions>,
    through_pointer: Conventions,
    holds_link: SecondaryMap<FuncId, bool>,
}

impl Promises {
    /// One convention for every function.
    pub fn uniform(conventions: Conventions) -> Self {
        Self {
            passing: conventions,
            own: SecondaryMap::with_default(conventions),
            through_pointer: conventions,
            holds_link: SecondaryMap::new(),
        }
    }

    /// Gives one function, or with `None` every call through a pointer, so many caller-saved
    /// registers of the class. They must include those that its arguments come in.
    pub(crate) fn set(&mut self, callee: Option<FuncId>, class: Class, caller_saved: usize) {
        let conventions = match callee {
            Some(id) => &mut self.own[id],
            None => &mut self.through_pointer,
        };
        conventions[class] = conventions[class].with_caller_saved(caller_saved);
    }

    pub(crate) fn hold_link(&mut self, id: FuncId) {
        self.holds_link[id] = true;
    }

    /// Whether the function's link waits in a variable, which its allocator may keep in a register.
    pub fn holds_link(&self, id: FuncId) -> bool {
        self.holds_link[id]
    }

    /// Where arguments go, in a call of any function.
    pub fn passing(&self) -> Conventions {
        self.passing
    }

    pub fn of(&self, id: FuncId) -> Conventions {
        self.own[id]
    }

    /// What a call of the function, or with `None` a call through a pointer, may overwrite.
    pub fn clobbered_by(
        &self,
        callee: Option<FuncId>,
        class: Class,
    ) -> impl ExactSizeIterator<Item = Reg> + use<> {
        callee.map_or(self.through_pointer, |id| self.own[id])[class].caller_saved()
    }
}
