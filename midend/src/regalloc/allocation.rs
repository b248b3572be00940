//! An allocator's answer: where each operand is, and the loads, stores and moves in between.

use super::{OpId, OpKind, Problem, Reg, RegSet, Role, sequence_moves};
use crate::tac::{Block, GlobalId, Var};
use cranelift_entity::{PrimaryMap, entity_impl};
use smallvec::SmallVec;
use std::ops::{Index, IndexMut};

/// A spill slot. Number them freely: slots that are never in use together share a word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(u32);
entity_impl!(Slot, "slot ");

/// Somewhere a value can be kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Location {
    Register(Reg),
    Slot(Slot),
    /// A scalar static's own word.
    Home(GlobalId),
    /// The word of an argument that came on the stack, counting from 0.
    Argument(u32),
    /// The word set aside for a callee-saved register's entry value.
    Save(Reg),
}

impl Location {
    pub fn register(self) -> Option<Reg> {
        if let Self::Register(reg) = self { Some(reg) } else { None }
    }

    pub fn is_memory(self) -> bool {
        self.register().is_none()
    }
}

impl From<Reg> for Location {
    fn from(reg: Reg) -> Self {
        Self::Register(reg)
    }
}

/// An instruction that the allocator adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// A load, a store or a move. At least one side is a register.
    Move { from: Location, to: Location },
    /// Exchanges two registers, in three `Xor`s.
    Swap(Reg, Reg),
}

impl Edit {
    pub fn copy(from: impl Into<Location>, to: impl Into<Location>) -> Self {
        Self::Move { from: from.into(), to: to.into() }
    }

    /// The memory that a load reads or a store writes.
    pub fn memory(self) -> Option<Location> {
        self.locations().into_iter().find(|location| location.is_memory())
    }

    fn locations(self) -> [Location; 2] {
        match self {
            Self::Move { from, to } => [from, to],
            Self::Swap(a, b) => [a.into(), b.into()],
        }
    }
}

/// The answer for one [`Op`](super::Op).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Step {
    pub before: Vec<Edit>,
    /// One for each of the op's uses. A copy may have none and no `def`, and then emits nothing:
    /// its destination is wherever its source is.
    pub uses: SmallVec<[Location; 2]>,
    pub def: Option<Location>,
    /// Empty at the end of a block.
    pub after: Vec<Edit>,
}

impl Step {
    /// Every location that the step mentions.
    pub fn locations(&self) -> impl Iterator<Item = Location> {
        let edits = self.before.iter().chain(&self.after).flat_map(|edit| edit.locations());
        edits.chain(self.uses.iter().copied()).chain(self.def)
    }
}

/// What an exact allocator proved about a function's allocator traffic.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bound {
    /// The loads and stores that this allocation will execute.
    pub predicted: u64,
    /// No allocation executes fewer.
    pub least: u64,
}

/// One [`Step`] for each op, indexed by [`OpId`].
#[derive(Clone, Debug, PartialEq)]
pub struct Allocation {
    steps: PrimaryMap<OpId, Step>,
    pub(crate) bound: Option<Bound>,
    pub(crate) extensions: Option<Vec<&'static str>>,
    /// Each variable's one register, if it was made from those.
    pub(crate) registers: Option<PrimaryMap<Var, Option<Reg>>>,
}

impl Index<OpId> for Allocation {
    type Output = Step;

    fn index(&self, op: OpId) -> &Step {
        &self.steps[op]
    }
}

impl IndexMut<OpId> for Allocation {
    fn index_mut(&mut self, op: OpId) -> &mut Step {
        &mut self.steps[op]
    }
}

impl Allocation {
    /// Empty steps, to be filled in.
    pub fn new(problem: &Problem) -> Self {
        Self {
            steps: problem.ops().map(|_| Step::default()).collect(),
            bound: None,
            extensions: None,
            registers: None,
        }
    }

    pub fn steps(&self) -> impl ExactSizeIterator<Item = (OpId, &Step)> {
        self.steps.iter()
    }

    pub fn bound(&self) -> Option<Bound> {
        self.bound
    }

    /// If its allocator has extensions that can be switched off, the names of those that were on.
    #[doc(hidden)]
    pub fn extensions(&self) -> Option<&[&'static str]> {
        self.extensions.as_deref()
    }

    /// The loads and stores, weighted by the problem's frequencies.
    pub fn cost(&self, problem: &Problem) -> f64 {
        let cost_of = |(id, step): (OpId, &Step)| {
            let op = problem.op(id);
            let is_idle = op.kind == OpKind::Copy && step.uses.first().copied() == step.def;
            let accesses = |edits: &[Edit]| edits.iter().filter_map(|it| it.memory()).count();
            let operands =
                step.uses.iter().chain(&step.def).filter(|it| it.is_memory() && !is_idle);
            op.frequency
                * (accesses(&step.before) + operands.count() + accesses(&step.after)) as f64
        };
        self.steps().map(cost_of).sum()
    }

    /// Makes the moves, all at once, on the edge into `to`; with no `from`, on entering the
    /// function. Each is `(source, destination)`.
    pub fn add_edge_moves(
        &mut self,
        problem: &Problem,
        from: Option<Block>,
        to: Block,
        moves: &[(Location, Location)],
    ) {
        let edits = sequence_moves(moves);
        match from {
            Some(from) if problem.cfg().successors(from).len() == 1 => {
                self[problem.last_op(from)].before.extend(edits);
            }
            _ => {
                self[problem.first_op(to)].before.splice(..0, edits);
            }
        }
    }

    /// For an allocator that ignores [`Role::CalleeSaved`] variables and leaves them out of its
    /// `uses`: saves on entry, and restores on leaving, each callee-saved register that it mentions
    /// or that a call clobbers.
    pub fn preserve_callee_saved(&mut self, problem: &Problem) {
        let locations = self.steps.values().flat_map(Step::locations);
        let clobbered = problem.ops().flat_map(|(_, op)| op.clobbers());
        let used: RegSet = locations.filter_map(Location::register).chain(clobbered).collect();
        let saved = problem.convention().callee_saved().filter(|&reg| used.contains(reg));
        let needed = |reg: &Reg| problem.entry_values().any(|(_, at)| at == (*reg).into());
        let saves: Vec<_> =
            saved.filter(needed).map(|reg| (reg.into(), Location::Save(reg))).collect();
        self.add_edge_moves(problem, None, Block::ENTRY, &saves);
        for (id, op) in problem.ops() {
            for &var in &op.uses {
                if let Role::CalleeSaved(reg) = problem.variable(var).role {
                    self[id].uses.push(if used.contains(reg) {
                        Location::Save(reg)
                    } else {
                        reg.into()
                    });
                }
            }
        }
    }
}
