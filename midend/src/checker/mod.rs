//! Proves an allocation right on every path, by symbolic execution.
//!
//! The state is a set of facts, "location L holds the current value of variable v".
//!
//! - At the entry, parameters, statics and callee-saved values are where the convention puts them.
//! - A move copies all facts about its source to its destination.
//! - A definition of v removes every fact about v, and leaves v alone in its location.
//! - A copy `a = b` puts a wherever b is.
//! - A call empties the registers that it clobbers, and leaves a static it may assign only in its home.
//! - A `setjmp` may return again from anywhere, so all that it leaves is each static in its home.
//! - Where paths meet, the facts true on all of them remain.
//!
//! At the fixed point, each use must find its variable where the allocation says it is, and each
//! flush must find its static at home. Liveness serves only to drop facts, so a fault in it could
//! fail a right allocation but never pass a wrong one.

mod facts;
mod form;
mod link;
mod promises;

pub use promises::{BrokenPromise, check_promises};

pub(crate) use facts::Facts;

use crate::regalloc::{Allocation, Edit, Location, Op, OpId, Problem, Role, Step};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use facts::Fact;
use form::Form;
use std::collections::BTreeSet;

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct CheckError {
    pub op: OpId,
    pub message: String,
}

/// Sees the facts as the checker works them out, and has no say in its verdict. A block may be
/// visited several times; the facts of the last visit are those that hold.
pub(crate) trait Observer {
    fn before_op(&mut self, _op: OpId) {}
    fn before_edit(&mut self, _op: OpId, _edit: Edit, _facts: &Facts) {}
    fn after_op(&mut self, _op: OpId, _facts: &Facts) {}
}

impl Observer for () {}

pub fn check(problem: &Problem, allocation: &Allocation) -> Result<(), CheckError> {
    check_observed(problem, allocation, &mut ())
}

pub(crate) fn check_observed(
    problem: &Problem,
    allocation: &Allocation,
    observer: &mut impl Observer,
) -> Result<(), CheckError> {
    if allocation.steps().len() != problem.ops().len() {
        let message = "the allocation is of another function".into();
        return Err(CheckError { op: problem.first_op(Block::ENTRY), message });
    }
    let form = Form::new(problem);
    for (id, op) in problem.ops() {
        let ends_block = id == problem.last_op(op.origin.block);
        form.check(op, &allocation[id], ends_block)
            .map_err(|message| CheckError { op: id, message })?;
    }
    link::check_link(problem)?;
    Checker { problem, allocation, facts: Facts::new(), observer }.run()
}

struct Checker<'a, O> {
    problem: &'a Problem,
    allocation: &'a Allocation,
    facts: Facts,
    observer: &'a mut O,
}

impl<O: Observer> Checker<'_, O> {
    /// Facts only ever go, so a use that fails on the way would also fail at the fixed point.
    fn run(mut self) -> Result<(), CheckError> {
        let problem = self.problem;
        let mut at_entry = SecondaryMap::<Block, Option<Vec<Fact>>>::new();
        at_entry[Block::ENTRY] = Some(self.initial_facts());
        // Places in the linear order. The earliest goes first.
        let mut pending = BTreeSet::from([0]);
        while let Some(place) = pending.pop_first() {
            let block = problem.loops().linear_order()[place];
            self.facts.reset(at_entry[block].as_deref().expect("a pending block has been reached"));
            for (id, op) in problem.ops_in(block) {
                self.execute(id, op).map_err(|message| CheckError { op: id, message })?;
            }
            for &to in problem.cfg().successors(block) {
                // A block keeps the facts that this path shares with those seen before, and is
                // visited again if that is fewer.
                let mut facts = self.facts.about(problem.needed().blocks().live_in(to));
                if let Some(known) = &at_entry[to] {
                    facts.retain(|fact| known.binary_search(fact).is_ok());
                    if facts.len() == known.len() {
                        continue;
                    }
                }
                at_entry[to] = Some(facts);
                pending.insert(problem.loops().place(to));
            }
        }
        Ok(())
    }

    fn initial_facts(&self) -> Vec<Fact> {
        let arrivals = self.problem.variables().filter_map(|(var, variable)| match variable.role {
            Role::Local => None,
            Role::Parameter(location) => Some((var, location)),
            Role::Static => Some((var, variable.memory)),
            Role::CalleeSaved(reg) => Some((var, reg.into())),
        });
        arrivals.collect()
    }

    fn execute(&mut self, id: OpId, op: &Op) -> Result<(), String> {
        let step = &self.allocation[id];
        self.observer.before_op(id);
        self.edit(id, &step.before);
        for (&var, &location) in op.uses.iter().zip(&step.uses) {
            self.require(var, location, "is read from")?;
        }
        for &var in &op.flushes {
            self.require(var, self.problem.variable(var).memory, "must be current in")?;
        }
        for reg in op.clobbers() {
            self.facts.fill(reg.into(), &[]);
        }
        if op.returns_twice {
            self.facts.reset(&[]);
        }
        for &var in &op.overwrites {
            self.facts.forget(var);
            self.facts.fill(self.problem.variable(var).memory, &[var]);
        }
        if let Some(def) = op.def {
            self.define(id, op, def, step);
        }
        self.edit(id, &step.after);
        self.observer.after_op(id, &self.facts);
        Ok(())
    }

    fn edit(&mut self, id: OpId, edits: &[Edit]) {
        for &edit in edits {
            self.observer.before_edit(id, edit, &self.facts);
            match edit {
                Edit::Move { from, to } => self.facts.copy(from, to),
                Edit::Swap(a, b) => self.facts.swap(a, b),
            }
        }
    }

    fn define(&mut self, id: OpId, op: &Op, def: Var, step: &Step) {
        if let Some(source) = op.copy_source() {
            if let Some(to) = step.def {
                self.facts.copy(step.uses[0], to);
            }
            self.facts.alias(def, source);
            if self.problem.needed().ends_at(id, source) {
                self.facts.forget(source);
            }
        } else if let Some(location) = step.def {
            self.facts.forget(def);
            self.facts.fill(location, &[def]);
        }
    }

    fn require(&self, var: Var, location: Location, verb: &str) -> Result<(), String> {
        if self.facts.holds(location, var) {
            return Ok(());
        }
        let name = |var: Var| format!("`{}`", self.problem.variable(var).name);
        let held: Vec<String> = self.facts.held_in(location).iter().map(|&it| name(it)).collect();
        let held = match held[..] {
            [] if location.is_memory() => "is stale or unwritten on some path".into(),
            [] => "holds no value that is current on every path (it was clobbered by a call, is stale, or was not loaded)".into(),
            _ => format!("holds {}", held.join(" and ")),
        };
        let places: Vec<String> =
            self.facts.places_of(var).iter().map(|&it| self.problem.describe(it)).collect();
        let places = if places.is_empty() {
            "is lost".into()
        } else {
            format!("is in {}", places.join(" and "))
        };
        let (name, location) = (name(var), self.problem.describe(location));
        Err(format!("{name} {verb} {location}, which {held}; {name} {places}"))
    }
}
