//! Which register each live variable is in after each op.

use crate::checker::{Facts, Observer, check_observed};
use crate::regalloc::{Allocation, OpId, Problem, Reg};
use crate::tac::Var;
use cranelift_entity::SecondaryMap;

/// A live variable, and its register. Without one it is in memory.
#[derive(Clone, Copy)]
pub struct Resident {
    pub var: Var,
    pub reg: Option<Reg>,
}

/// The live variables after each op, for an allocation that has passed the checker.
pub fn residents(problem: &Problem, allocation: &Allocation) -> SecondaryMap<OpId, Vec<Resident>> {
    let mut finder = Finder(SecondaryMap::new());
    for at in problem.cfg().blocks().flat_map(|block| problem.live_sets(block)) {
        finder.0[at.id] = at.after().iter().map(|&var| Resident { var, reg: None }).collect();
    }
    check_observed(problem, allocation, &mut finder).expect("it has passed before");
    finder.0
}

struct Finder(SecondaryMap<OpId, Vec<Resident>>);

impl Observer for Finder {
    fn after_op(&mut self, op: OpId, facts: &Facts) {
        for resident in &mut self.0[op] {
            // Of several registers, the one that it reached last.
            resident.reg = facts.places_of(resident.var).iter().rev().find_map(|it| it.register());
        }
    }
}
