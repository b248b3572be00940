//! Checks that a step is one the machine can execute, whatever the values are.

use crate::counted;
use crate::regalloc::{Edit, Location, Op, OpKind, Problem, Role, Step};
use rustc_hash::FxHashSet;

pub(super) struct Form<'a> {
    problem: &'a Problem,
    /// The homes and stack arguments that belong to this function.
    own_memory: FxHashSet<Location>,
}

impl<'a> Form<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let given = problem.variables().filter(|(_, variable)| variable.role != Role::Local);
        Self { problem, own_memory: given.map(|(_, variable)| variable.memory).collect() }
    }

    pub fn check(&self, op: &Op, step: &Step, ends_block: bool) -> Result<(), String> {
        for location in step.locations() {
            self.check_exists(location)?;
        }
        for &edit in step.before.iter().chain(&step.after) {
            match edit {
                Edit::Move { from, to } if from.is_memory() && to.is_memory() => {
                    return Err("a move goes from memory to memory".into());
                }
                Edit::Swap(a, b) if a == b => return Err(format!("{a} is swapped with itself")),
                _ => {}
            }
        }
        if ends_block && !step.after.is_empty() {
            return Err("nothing can run after the last instruction of a block".into());
        }
        if op.kind == OpKind::Copy && step.uses.is_empty() && step.def.is_none() {
            return Ok(());
        }
        if step.uses.len() != op.uses.len() {
            return Err(format!(
                "it has {}, but {} for them",
                counted(op.uses.len(), "use"),
                counted(step.uses.len(), "place")
            ));
        }
        match (op.def, step.def) {
            (Some(def), None) => {
                return Err(format!(
                    "its result `{}` has no place",
                    self.problem.variable(def).name
                ));
            }
            (None, Some(_)) => return Err("it has no result to place".into()),
            _ => {}
        }
        let operands = op.uses.iter().zip(&step.uses).chain(op.def.iter().zip(&step.def));
        let mut in_memory = operands.filter(|(_, location)| location.is_memory());
        match (op.kind, in_memory.next(), in_memory.next()) {
            (OpKind::Compute, Some((&var, _)), _) => {
                Err(format!("`{}` must be in a register here", self.problem.variable(var).name))
            }
            (OpKind::Copy, Some((_, from)), Some((_, to))) if from != to => {
                Err("a copy goes from memory to memory".into())
            }
            _ => Ok(()),
        }
    }

    fn check_exists(&self, location: Location) -> Result<(), String> {
        let k = self.problem.convention().k();
        match location {
            Location::Register(reg) if !(1..=k).contains(&reg.index()) => {
                Err(format!("there is no register {reg}: K is {k}"))
            }
            Location::Register(_) | Location::Slot(_) => Ok(()),
            _ if self.own_memory.contains(&location) => Ok(()),
            _ => {
                Err("it names a home, stack argument or save slot that this function lacks".into())
            }
        }
    }
}
