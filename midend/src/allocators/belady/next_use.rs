//! Global next-use distances, in instructions.

use crate::analysis::LoopId;
use crate::regalloc::{Op, OpKind, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

pub(super) type Distance = u64;
pub(super) const NEVER: Distance = Distance::MAX;
/// Longer than any path that makes no call and leaves no loop.
pub(super) const FAR: Distance = 1 << 24;
/// Lengths double with each level of nesting, so absurd depths stop here.
const LONGEST_EXIT: Distance = 1 << 52;

pub(super) struct NextUses<'a> {
    problem: &'a Problem,
    /// From each block's start, for its live variables in their order.
    at_entry: SecondaryMap<Block, Vec<Distance>>,
    /// The length of an edge that leaves each loop: the paper's M.
    exit_lengths: SecondaryMap<LoopId, Distance>,
    scratch: SecondaryMap<Var, Distance>,
}

/// An op's operands, each with its next use after the op, counted from the block's start.
pub(super) type Upcoming = SmallVec<[(Var, Distance); 3]>;

impl<'a> NextUses<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut this = Self {
            problem,
            at_entry: SecondaryMap::new(),
            exit_lengths: SecondaryMap::new(),
            scratch: SecondaryMap::new(),
        };
        this.measure_loops();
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
        let around = std::iter::successors(loops.innermost(from), |&id| loops.get(id).parent);
        let outermost = around.take_while(|&id| !loops.contains(id, to)).last();
        outermost.map_or(0, |id| self.exit_lengths[id])
    }

    fn block_length(&self, block: Block) -> Distance {
        self.problem.ops_in(block).map(|(_, op)| self.length(op)).sum()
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
        let mut position = self.block_length(block);
        live.blocks().live_out(block).iter().for_each(|&var| self.scratch[var] = NEVER);
        for &to in problem.cfg().successors(block) {
            let start = position + self.edge_length(block, to);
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
