//! Proves an allocation right on every path, by symbolic execution.
//!
//! The state is a set of facts, "location L holds the current value of variable v".
//!
//! - At the entry, parameters, statics and callee-saved values are where the convention puts them.
//! - A move copies all facts about its source to its destination.
//! - A definition of v removes every fact about v, and leaves v alone in its location.
//! - A copy `a = b` puts a wherever b is.
//! - A call empties the caller-saved registers, and leaves a static it may assign only in its home.
//! - Where paths meet, the facts true on all of them remain.
//!
//! At the fixed point, each use must find its variable where the allocation says it is, and each
//! flush must find its static at home. Liveness serves only to drop facts, so a fault in it could
//! fail a right allocation but never pass a wrong one.

mod facts;
mod form;

use crate::regalloc::{Allocation, Edit, Location, Op, OpId, OpKind, Problem, Reg, Role, Step};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use facts::{Fact, Facts};
use form::Form;
use smallvec::SmallVec;
use std::collections::BTreeSet;

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct CheckError {
    pub op: OpId,
    pub message: String,
}

/// For each op, the variable that each of its edits moves: those before it, then those after.
pub type Labels = SecondaryMap<OpId, SmallVec<[Option<Var>; 2]>>;

pub fn check(problem: &Problem, allocation: &Allocation) -> Result<Labels, CheckError> {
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
    Checker { problem, allocation, facts: Facts::new(), labels: Labels::new() }.run(|_, _| {})
}

/// For an allocation that has passed [`check`]: the live variables in registers after each op.
pub fn residents(
    problem: &Problem,
    allocation: &Allocation,
) -> SecondaryMap<OpId, Vec<(Var, Reg)>> {
    let mut residents = SecondaryMap::<OpId, Vec<_>>::new();
    let mut live = Vec::new();
    let checker = Checker { problem, allocation, facts: Facts::new(), labels: Labels::new() };
    _ = checker.run(|id, facts| {
        let block = problem.op(id).origin.block;
        if id == problem.first_op(block) {
            live = problem.live().blocks().live_in(block).to_vec();
        }
        problem.live().advance(id, &mut live);
        let register_of = |&var: &Var| {
            Some((var, facts.places_of(var).iter().rev().find_map(|it| it.register())?))
        };
        residents[id] = live.iter().filter_map(register_of).collect();
    });
    residents
}

struct Checker<'a> {
    problem: &'a Problem,
    allocation: &'a Allocation,
    facts: Facts,
    labels: Labels,
}

impl Checker<'_> {
    /// Facts only ever go, so a use that fails on the way would also fail at the fixed point.
    fn run(mut self, mut after_op: impl FnMut(OpId, &Facts)) -> Result<Labels, CheckError> {
        let (problem, cfg) = (self.problem, self.problem.cfg());
        let mut at_entry = SecondaryMap::<Block, Option<Vec<Fact>>>::new();
        at_entry[Block::ENTRY] = Some(self.initial_facts());
        let mut pending = BTreeSet::from([0]);
        while let Some(place) = pending.pop_first() {
            let block = problem.loops().linear_order()[place];
            self.facts.reset(at_entry[block].as_deref().unwrap_or_default());
            for (id, op) in problem.ops_in(block) {
                self.execute(id, op).map_err(|message| CheckError { op: id, message })?;
                after_op(id, &self.facts);
            }
            for &to in cfg.successors(block) {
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
        Ok(self.labels)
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
        self.labels[id].clear();
        step.before.iter().for_each(|&edit| self.edit(id, edit));
        for (&var, &location) in op.uses.iter().zip(&step.uses) {
            self.require(var, location, "is read from")?;
        }
        for &var in &op.flushes {
            self.require(var, self.problem.variable(var).memory, "must be current in")?;
        }
        if op.kind == OpKind::Call {
            self.call(op);
        }
        if let Some(def) = op.def {
            self.define(id, op, def, step);
        }
        step.after.iter().for_each(|&edit| self.edit(id, edit));
        Ok(())
    }

    fn edit(&mut self, id: OpId, edit: Edit) {
        match edit {
            Edit::Move { from, to } => {
                let telling = |var: &Var| {
                    let variable = self.problem.variable(*var);
                    let is_own = Some(variable.memory) == edit.memory();
                    (
                        is_own,
                        is_own && variable.role == Role::Static,
                        !variable.name.starts_with('%'),
                    )
                };
                let label = self.facts.held_in(from).iter().copied().max_by_key(telling);
                self.labels[id].push(label);
                self.facts.copy(from, to);
            }
            Edit::Swap(a, b) => {
                self.labels[id].push(None);
                self.facts.swap(a, b);
            }
        }
    }

    fn call(&mut self, op: &Op) {
        self.problem.convention().caller_saved().for_each(|reg| self.facts.fill(reg.into(), &[]));
        for &var in &op.overwrites {
            self.facts.forget(var);
            self.facts.fill(self.problem.variable(var).memory, &[var]);
        }
    }

    fn define(&mut self, id: OpId, op: &Op, def: Var, step: &Step) {
        if op.kind == OpKind::Copy {
            let source = op.uses[0];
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

impl Problem {
    /// A location in words, such as "r3" or "the home of `x`".
    pub fn describe(&self, location: Location) -> String {
        match location {
            Location::Register(reg) => reg.to_string(),
            Location::Slot(slot) => slot.to_string(),
            Location::Argument(index) => format!("stack argument {index}"),
            Location::Save(reg) => format!("the save slot of {reg}"),
            Location::Home(_) => {
                let mut variables = self.variables().map(|(_, variable)| variable);
                let owner = variables.find(|it| it.role == Role::Static && it.memory == location);
                format!("the home of `{}`", owner.map_or("?", |variable| &variable.name))
            }
        }
    }
}
