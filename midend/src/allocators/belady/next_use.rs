//! Global next-use distances, in instructions.

use crate::regalloc::{Op, OpKind, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

pub(super) type Distance = u64;
pub(super) const NEVER: Distance = Distance::MAX;
/// The length of an edge that leaves a loop: any use in the loop is nearer than any after it.
pub(super) const FAR: Distance = 1 << 24;

pub(super) struct NextUses<'a> {
    problem: &'a Problem,
    /// From each block's start, for its live variables in their order.
    at_entry: SecondaryMap<Block, Vec<Distance>>,
    scratch: SecondaryMap<Var, Distance>,
}

/// An op's operands, each with its next use after the op, counted from the block's start.
pub(super) type Upcoming = SmallVec<[(Var, Distance); 3]>;

impl<'a> NextUses<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut this =
            Self { problem, at_entry: SecondaryMap::new(), scratch: SecondaryMap::new() };
        let live = problem.live().blocks();
        problem
            .cfg()
            .blocks()
            .for_each(|block| this.at_entry[block] = vec![NEVER; live.live_in(block).len()]);
        let mut pending: std::collections::BTreeSet<usize> =
            (0..problem.cfg().blocks().len()).collect();
        while let Some(place) = pending.pop_last() {
            let block = problem.loops().linear_order()[place];
            this.scan(block);
            let distances: Vec<Distance> =
                live.live_in(block).iter().map(|&var| this.scratch[var]).collect();
            if distances != this.at_entry[block] {
                this.at_entry[block] = distances;
                pending.extend(
                    problem
                        .cfg()
                        .predecessors(block)
                        .iter()
                        .map(|&from| problem.loops().place(from)),
                );
            }
        }
        this
    }

    /// The variables live into the block, nearest use first.
    pub fn entering(&self, block: Block) -> Vec<(Var, Distance)> {
        let live = self.problem.live().blocks().live_in(block).iter().copied();
        let mut entering: Vec<_> = live.zip(self.at_entry[block].iter().copied()).collect();
        entering.sort_by_key(|&(_, distance)| distance);
        entering
    }

    /// A call that no register survives puts what follows as far off as a loop's exit does.
    fn length(&self, op: &Op) -> Distance {
        if op.kind == OpKind::Call && self.problem.convention().callee_saved().len() == 0 {
            FAR
        } else {
            1
        }
    }

    /// Walks the block backwards, and gives what is upcoming after each op.
    pub fn scan(&mut self, block: Block) -> Vec<Upcoming> {
        let (problem, live) = (self.problem, self.problem.live());
        let mut position: Distance = problem.ops_in(block).map(|(_, op)| self.length(op)).sum();
        live.blocks().live_out(block).iter().for_each(|&var| self.scratch[var] = NEVER);
        for &to in problem.cfg().successors(block) {
            let start = position + if problem.loops().is_exit(block, to) { FAR } else { 0 };
            for (&var, &distance) in live.blocks().live_in(to).iter().zip(&self.at_entry[to]) {
                self.scratch[var] = self.scratch[var].min(distance.saturating_add(start));
            }
        }
        let mut upcoming = Vec::new();
        for (id, op) in problem.ops_in(block).rev() {
            position -= self.length(op);
            let next =
                |&var: &Var| (var, if live.ends_at(id, var) { NEVER } else { self.scratch[var] });
            upcoming.push(op.uses.iter().chain(&op.def).map(next).collect());
            op.uses.iter().for_each(|&var| self.scratch[var] = position);
        }
        upcoming.reverse();
        upcoming
    }
}
