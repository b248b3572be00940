//! Global next-use distances, in instructions.

use crate::analysis::LoopId;
use crate::regalloc::{Op, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;
use std::collections::BTreeSet;

pub(super) type Distance = u64;
pub(super) const NEVER: Distance = Distance::MAX;
/// Longer than any path that makes no call and leaves no loop.
pub(super) const FAR: Distance = 1 << 24;
/// Lengths double with each level of nesting, so absurd depths stop here.
const LONGEST_EXIT: Distance = 1 << 52;

/// A variable, and how far its next use is from the start of a block.
#[derive(Clone, Copy)]
pub(super) struct NextUse {
    pub var: Var,
    pub distance: Distance,
}

pub(super) struct NextUses<'a> {
    problem: &'a Problem,
    /// From each block's start, for its live variables in their order.
    at_entry: SecondaryMap<Block, Vec<Distance>>,
    /// The length of an edge that leaves each loop: the paper's M.
    exit_lengths: SecondaryMap<LoopId, Distance>,
    /// At the point that `scan` has reached.
    current: SecondaryMap<Var, Distance>,
}

/// An op's operands, each with its next use after the op.
pub(super) type Upcoming = SmallVec<[NextUse; 3]>;

impl<'a> NextUses<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut this = Self {
            problem,
            at_entry: SecondaryMap::new(),
            exit_lengths: SecondaryMap::new(),
            current: SecondaryMap::new(),
        };
        this.measure_loops();
        this.solve();
        this
    }

    /// A backward data-flow analysis like liveness, with the least distance in place of a union.
    fn solve(&mut self) {
        let (problem, live) = (self.problem, self.problem.live().blocks());
        for block in problem.cfg().blocks() {
            self.at_entry[block] = vec![NEVER; live.live_in(block).len()];
        }
        // Places in the linear order. The latest goes first. Distances only fall, so this ends.
        let mut pending: BTreeSet<usize> = (0..problem.cfg().blocks().len()).collect();
        while let Some(place) = pending.pop_last() {
            let block = problem.loops().linear_order()[place];
            self.scan(block);
            let distances: Vec<Distance> =
                live.live_in(block).iter().map(|&it| self.current[it]).collect();
            if distances != self.at_entry[block] {
                self.at_entry[block] = distances;
                for &from in problem.cfg().predecessors(block) {
                    pending.insert(problem.loops().place(from));
                }
            }
        }
    }

    /// Makes leaving a loop longer than any path inside it, so that every use in the loop is nearer
    /// than every use after it. Such a path may itself leave inner loops, so those count too.
    fn measure_loops(&mut self) {
        let (problem, loops) = (self.problem, self.problem.loops());
        for block in problem.cfg().blocks() {
            if let Some(id) = loops.innermost(block) {
                self.exit_lengths[id] += self.block_length(block);
            }
        }
        // Inner loops come first.
        for (id, data) in loops.iter() {
            let inside = self.exit_lengths[id];
            self.exit_lengths[id] = (inside + FAR).min(LONGEST_EXIT);
            if let Some(parent) = data.parent {
                let through = inside + self.exit_lengths[id];
                self.exit_lengths[parent] = (self.exit_lengths[parent] + through).min(LONGEST_EXIT);
            }
        }
    }

    /// Whether a variable at this distance from the loop's header is used in the loop.
    pub fn is_within(&self, id: LoopId, distance: Distance) -> bool {
        distance < self.exit_lengths[id]
    }

    /// That of the outermost loop which the edge leaves, or 0.
    fn edge_length(&self, from: Block, to: Block) -> Distance {
        let loops = self.problem.loops();
        let outermost = loops.around(from).take_while(|&id| !loops.contains(id, to)).last();
        outermost.map_or(0, |id| self.exit_lengths[id])
    }

    fn block_length(&self, block: Block) -> Distance {
        self.problem.ops_in(block).map(|(_, op)| self.length(op)).sum()
    }

    /// The variables live into the block, nearest use first.
    pub fn entering(&self, block: Block) -> Vec<NextUse> {
        let live = self.problem.live().blocks().live_in(block).iter().zip(&self.at_entry[block]);
        let mut entering: Vec<_> =
            live.map(|(&var, &distance)| NextUse { var, distance }).collect();
        entering.sort_by_key(|it| it.distance);
        entering
    }

    /// A call that no register survives puts what follows as far off as a loop's exit does.
    fn length(&self, op: &Op) -> Distance {
        if self.problem.preserved_by(op).is_empty() { FAR } else { 1 }
    }

    /// Walks the block backwards, and gives what is upcoming after each op.
    pub fn scan(&mut self, block: Block) -> Vec<Upcoming> {
        let (problem, live) = (self.problem, self.problem.live());
        // At the block's end, a variable's next use is the nearest along any edge.
        let mut position = self.block_length(block);
        for &var in live.blocks().live_out(block) {
            self.current[var] = NEVER;
        }
        for &to in problem.cfg().successors(block) {
            let start = position + self.edge_length(block, to);
            for (&var, &distance) in live.blocks().live_in(to).iter().zip(&self.at_entry[to]) {
                self.current[var] = self.current[var].min(distance.saturating_add(start));
            }
        }
        // Each use is the next one for all that comes before it.
        let mut upcoming = Vec::new();
        for (id, op) in problem.ops_in(block).rev() {
            position -= self.length(op);
            let next_use = |&var: &Var| {
                let distance = if live.ends_at(id, var) { NEVER } else { self.current[var] };
                NextUse { var, distance }
            };
            upcoming.push(op.uses.iter().chain(&op.def).map(next_use).collect());
            for &var in &op.uses {
                self.current[var] = position;
            }
        }
        upcoming.reverse();
        upcoming
    }
}
