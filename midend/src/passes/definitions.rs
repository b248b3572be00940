//! Where each variable is assigned, and how often it is read.

use crate::analysis::{LoopId, Loops, Occurrences};
use crate::tac::{Function, Var};
use cranelift_entity::SecondaryMap;

pub(super) struct Definitions {
    assignments: Occurrences,
    is_static: SecondaryMap<Var, bool>,
}

impl Definitions {
    pub fn new(function: &Function, loops: &Loops) -> Self {
        let mut is_static = SecondaryMap::new();
        for (var, _) in function.statics() {
            is_static[var] = true;
        }
        Self { assignments: Occurrences::assignments(function, loops), is_static }
    }

    /// Whether it is a local with one definition, which then dominates its uses.
    pub fn is_single(&self, var: Var) -> bool {
        !self.is_static[var] && self.assignments.places(var).len() == 1
    }

    pub fn is_assigned_in(&self, loops: &Loops, id: LoopId, var: Var) -> bool {
        self.assignments.is_in(loops, id, var)
    }

    /// Records that a variable's one definition is now in the block at `place`.
    pub fn move_to(&mut self, var: Var, place: usize) {
        self.assignments.set_places(var, &[place as u32]);
    }

    /// Records that a new variable is assigned several times in the block at `place`.
    pub fn add_varying(&mut self, var: Var, place: usize) {
        self.assignments.set_places(var, &[place as u32; 2]);
    }
}

pub(super) fn use_counts(function: &Function) -> SecondaryMap<Var, u32> {
    let mut counts = SecondaryMap::new();
    for var in function.insts().flat_map(|inst| inst.op.uses()) {
        counts[var] += 1;
    }
    counts
}
