//! Cuts each variable's life into stretches, and states what their flags cost.
//!
//! While frequency stays the same, a load may as well wait for the next use and a store may as
//! well follow the last. So a variable's state need change only at its own uses and definitions,
//! on edges, and after a call that does not always return. Between those lies a stretch.

use super::cut::{Energy, NEVER, Pair};
use crate::regalloc::{Op, OpId, OpKind, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct StretchId(u32);
entity_impl!(StretchId);

impl StretchId {
    /// The flag for "in a register".
    pub fn resident(self) -> usize {
        2 * self.index()
    }

    /// The flag for "memory is out of date".
    pub fn stale(self) -> usize {
        2 * self.index() + 1
    }
}

pub(super) struct Stretch {
    pub var: Var,
    /// Where it takes a register if resident. Op n has two points: 2n as it reads its operands,
    /// and 2n + 1 as it writes its result.
    pub points: Range<usize>,
}

/// A place where a variable's state can change.
pub(super) enum Transition {
    Arrival(StretchId),
    Edge { from: Block, to: Block, before: StretchId, after: StretchId },
    Gap { op: OpId, before: StretchId, after: StretchId },
    Use { op: OpId, before: StretchId, after: Option<StretchId> },
    Definition { op: OpId, after: StretchId },
}

/// Turns frequencies into whole numbers.
#[derive(Clone, Copy)]
pub(crate) struct Weights {
    /// The weight of one execution.
    pub unit: f64,
    least: i64,
}

impl Weights {
    /// Counts from a profile, exactly: what never ran costs nothing.
    pub fn exact() -> Self {
        Self { unit: 1024.0, least: 0 }
    }

    /// Any frequencies, and nothing is free.
    pub fn rounded(problem: &Problem) -> Self {
        // As fine as leaves room for the sums that pricing forms.
        let total: f64 = problem.ops().map(|(_, op)| op.frequency).sum();
        Self { unit: 2f64.powi(47) / total.max(1.0), least: 1 }
    }

    pub fn of(self, frequency: f64) -> i64 {
        ((frequency * self.unit).round() as i64).max(self.least)
    }
}

#[derive(Default)]
pub(super) struct Stretches {
    pub all: PrimaryMap<StretchId, Stretch>,
    pub transitions: Vec<Transition>,
    pub entering: SecondaryMap<Block, Vec<StretchId>>,
    pub energy: Energy,
    /// The cost when every flag is false: a load for each use and a store for each definition.
    pub base_cost: i64,
    /// Flags that must be false.
    pub banned: Vec<usize>,
}

impl Stretches {
    pub fn new(problem: &Problem, weights: Weights, includes: &dyn Fn(Var) -> bool) -> Self {
        let open = SecondaryMap::with_default(StretchId(0));
        let mut builder = Builder { problem, weights, includes, out: Self::default(), open };
        let leaving: Vec<_> = problem.cfg().blocks().map(|block| builder.block(block)).collect();
        for (from, leaving) in problem.cfg().blocks().zip(leaving) {
            leaving
                .iter()
                .for_each(|&stretch| builder.open[builder.out.all[stretch].var] = stretch);
            problem.cfg().successors(from).iter().for_each(|&to| builder.edge(from, to));
        }
        builder.arrivals();
        builder.out
    }
}

struct Builder<'a> {
    problem: &'a Problem,
    weights: Weights,
    includes: &'a dyn Fn(Var) -> bool,
    out: Stretches,
    /// Each variable's latest stretch.
    open: SecondaryMap<Var, StretchId>,
}

impl Builder<'_> {
    fn begin(&mut self, var: Var, point: usize) -> StretchId {
        let stretch = self.out.all.push(Stretch { var, points: point..point });
        self.out.energy.unary.extend([0, 0]);
        self.pair(stretch.stale(), stretch.resident(), NEVER);
        self.open[var] = stretch;
        stretch
    }

    fn end(&mut self, var: Var, point: usize) -> StretchId {
        self.out.all[self.open[var]].points.end = point;
        self.open[var]
    }

    fn pair(&mut self, set: usize, unset: usize, weight: i64) {
        if weight > 0 && set != unset {
            self.out.energy.pairs.push(Pair { set: set as u32, unset: unset as u32, weight });
        }
    }

    fn pay_unless(&mut self, flag: usize, frequency: f64) {
        self.out.base_cost += self.weights.of(frequency);
        self.out.energy.unary[flag] -= self.weights.of(frequency);
    }

    /// A load is "resident" rising, and a store is "stale" falling.
    fn link(&mut self, before: StretchId, after: StretchId, frequency: f64) {
        self.pair(after.resident(), before.resident(), self.weights.of(frequency));
        self.pair(before.stale(), after.stale(), self.weights.of(frequency));
    }

    fn edge(&mut self, from: Block, to: Block) {
        for index in 0..self.out.entering[to].len() {
            let after = self.out.entering[to][index];
            let before = self.open[self.out.all[after].var];
            self.link(before, after, self.problem.edge_frequency(from, to));
            self.out.transitions.push(Transition::Edge { from, to, before, after });
        }
    }

    fn arrivals(&mut self) {
        let arrivals = self.problem.entry_values().filter(|&(var, _)| (self.includes)(var));
        for ((_, location), stretch) in arrivals.zip(self.out.entering[Block::ENTRY].clone()) {
            if location.is_memory() {
                self.out.banned.push(stretch.resident());
            } else {
                self.pay_unless(stretch.stale(), self.problem.frequency(Block::ENTRY));
                self.out.transitions.push(Transition::Arrival(stretch));
            }
        }
    }

    /// Gives the stretches that reach the block's end.
    fn block(&mut self, block: Block) -> Vec<StretchId> {
        let (problem, includes) = (self.problem, self.includes);
        let mut needed = problem.needed().blocks().live_in(block).to_vec();
        let included =
            |vars: &[Var]| vars.iter().copied().filter(|&var| includes(var)).collect::<Vec<_>>();
        let start = 2 * problem.first_op(block).index();
        self.out.entering[block] =
            included(&needed).into_iter().map(|var| self.begin(var, start)).collect();
        let mut frequency = problem.frequency(block);
        for (id, op) in problem.ops_in(block) {
            if std::mem::replace(&mut frequency, op.frequency) != op.frequency {
                for var in included(&needed).into_iter().filter(|var| !op.uses.contains(var)) {
                    let (before, after) =
                        (self.end(var, 2 * id.index()), self.begin(var, 2 * id.index()));
                    self.link(before, after, frequency);
                    self.out.transitions.push(Transition::Gap { op: id, before, after });
                }
            }
            self.read(id, op);
            self.write(id, op);
            problem.needed().advance(id, &mut needed);
        }
        let end = 2 * problem.last_op(block).index() + 2;
        included(&needed).into_iter().map(|var| self.end(var, end)).collect()
    }

    fn read(&mut self, id: OpId, op: &Op) {
        let (point, includes) = (2 * id.index(), self.includes);
        let outlives = |var| !op.replaces(var) && !self.problem.needed().ends_at(id, var);
        for &var in op.flushes.iter().filter(|&&var| includes(var)) {
            self.out.banned.push(self.open[var].stale());
            if !outlives(var) {
                self.out.all[self.open[var]].points.end = point + 1;
            }
        }
        for var in op.distinct_uses().filter(|&var| includes(var)) {
            let outlives = !op.replaces(var) && !self.problem.needed().ends_at(id, var);
            let before = self.end(var, point);
            self.pay_unless(before.resident(), op.frequency);
            let after = outlives.then(|| self.begin(var, point + 1));
            if let Some(after) = after {
                self.pair(before.stale(), after.stale(), self.weights.of(op.frequency));
            }
            self.out.transitions.push(Transition::Use { op: id, before, after });
        }
    }

    fn write(&mut self, id: OpId, op: &Op) {
        let (point, includes) = (2 * id.index() + 1, self.includes);
        for &var in op.overwrites.iter().filter(|&&var| includes(var) && op.def != Some(var)) {
            let after = self.begin(var, point + 1);
            self.out.banned.push(after.resident());
        }
        let Some(def) = op.def.filter(|&def| includes(def)) else { return };
        if op.can_write_memory() || !self.problem.needed().ends_at(id, def) {
            // Any other result has a register set aside for it at this point.
            let after = self.begin(def, if op.can_write_memory() { point } else { point + 1 });
            self.end(def, point + 1);
            let storing = if op.kind == OpKind::Call { OpId::new(id.index() + 1) } else { id };
            self.pay_unless(after.stale(), self.problem.op(storing).frequency);
            self.out.transitions.push(Transition::Definition { op: id, after });
        }
    }
}

/// How many stretches can be resident at each point, beside the op's own operands.
pub(super) fn capacities(problem: &Problem) -> Vec<usize> {
    let convention = problem.convention();
    let at_op = |(_, op): (OpId, &Op)| {
        let writing = match op.kind {
            OpKind::Call => convention.callee_saved().len(),
            _ => convention.k() - usize::from(op.def.is_some() && !op.can_write_memory()),
        };
        [convention.k() - op.distinct_uses().count(), writing]
    };
    problem.ops().flat_map(at_op).collect()
}
