//! The variable that each load, store and move is for, as listings name it.

use crate::checker::{CheckError, Facts, Observer, check_observed};
use crate::regalloc::{Allocation, Edit, OpId, Problem, Role};
use crate::tac::Var;
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

/// For each op, the variable that each of its edits moves: those before it, then those after.
pub type Labels = SecondaryMap<OpId, SmallVec<[Option<Var>; 2]>>;

/// Runs the checker, and labels the edits on the way.
pub fn check_and_label(problem: &Problem, allocation: &Allocation) -> Result<Labels, CheckError> {
    let mut labeller = Labeller { problem, labels: Labels::new() };
    check_observed(problem, allocation, &mut labeller)?;
    Ok(labeller.labels)
}

struct Labeller<'a> {
    problem: &'a Problem,
    labels: Labels,
}

/// How well a variable names a move, when the source holds several. It is compared field by field.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Aptness {
    owns_the_memory: bool,
    owns_it_as_a_static: bool,
    is_named_in_the_source: bool,
}

impl Labeller<'_> {
    fn aptness(&self, var: Var, edit: Edit) -> Aptness {
        let variable = self.problem.variable(var);
        let owns_the_memory = Some(variable.memory) == edit.memory();
        Aptness {
            owns_the_memory,
            owns_it_as_a_static: owns_the_memory && variable.role == Role::Static,
            is_named_in_the_source: !variable.is_temporary,
        }
    }
}

impl Observer for Labeller<'_> {
    fn before_op(&mut self, op: OpId) {
        self.labels[op].clear();
    }

    fn before_edit(&mut self, op: OpId, edit: Edit, facts: &Facts) {
        let label = match edit {
            Edit::Move { from, .. } => {
                facts.held_in(from).iter().copied().max_by_key(|&var| self.aptness(var, edit))
            }
            Edit::Swap(..) => None,
        };
        self.labels[op].push(label);
    }
}
