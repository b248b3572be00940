//! Lifetime intervals, with holes, over the blocks in linear order.
//!
//! Each op has four positions: the gap before it, where moves go; where it reads; where a call
//! clobbers; and where it writes.

use crate::analysis::{LiveSet, LoopId};
use crate::regalloc::{OpId, OpKind, Problem, Reg};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use std::ops::Range;

pub(super) type Position = u32;
pub(super) const READ: Position = 1;
const CLOBBER: Position = 2;
pub(super) const WRITE: Position = 3;
const PER_OP: Position = 4;

pub(super) fn gap_before(position: Position) -> Position {
    position - position % PER_OP
}

pub(super) fn gap_after(position: Position) -> Position {
    gap_before(position) + PER_OP
}

/// Everything about one variable, each list ascending.
#[derive(Clone, Default)]
pub(super) struct Lifetime {
    pub ranges: Vec<Range<Position>>,
    /// Where it must be in a register.
    pub uses: Vec<Position>,
    /// The calls that it is live across.
    pub crossings: Vec<Position>,
    /// Where it comes into being in memory.
    pub memory_starts: Vec<Position>,
    /// Where the convention would like it in a certain register.
    pub wishes: Vec<(Position, Reg)>,
}

impl Lifetime {
    /// The ranges that end after `position`.
    pub fn ranges_from(&self, position: Position) -> &[Range<Position>] {
        &self.ranges[self.ranges.partition_point(|range| range.end <= position)..]
    }

    pub fn covers(&self, position: Position) -> bool {
        self.ranges_from(position).first().is_some_and(|range| range.start <= position)
    }
}

pub(super) fn first_from(positions: &[Position], from: Position) -> Option<Position> {
    positions.get(positions.partition_point(|&position| position < from)).copied()
}

pub(super) fn last_before(positions: &[Position], end: Position) -> Option<Position> {
    positions[..positions.partition_point(|&position| position < end)].last().copied()
}

pub(super) struct Intervals<'a> {
    pub problem: &'a Problem,
    pub lifetimes: SecondaryMap<Var, Lifetime>,
    /// The ops in linear order.
    ops: Vec<OpId>,
    gaps: SecondaryMap<OpId, Position>,
}

impl<'a> Intervals<'a> {
    pub fn build(problem: &'a Problem) -> Self {
        let order = problem.loops().linear_order();
        let ops: Vec<OpId> =
            order.iter().flat_map(|&block| problem.ops_in(block)).map(|(id, _)| id).collect();
        let mut gaps = SecondaryMap::new();
        (0..).zip(&ops).for_each(|(index, &id)| gaps[id] = index * PER_OP);
        let mut this = Self { problem, lifetimes: SecondaryMap::new(), ops, gaps };
        let mut live = LiveSet::new(problem.variables().len());
        order.iter().rev().for_each(|&block| this.add_block(block, &mut live));
        for (var, arrival) in problem.entry_values() {
            match arrival.register() {
                Some(reg) => this.lifetimes[var].wishes.push((0, reg)),
                None => this.lifetimes[var].memory_starts.push(0),
            }
        }
        for lifetime in this.lifetimes.values_mut() {
            lifetime.ranges.reverse();
            lifetime.uses.reverse();
            lifetime.crossings.reverse();
            lifetime.memory_starts.reverse();
            lifetime.wishes.reverse();
        }
        this
    }

    pub fn gap(&self, op: OpId) -> Position {
        self.gaps[op]
    }

    pub fn op_at(&self, position: Position) -> OpId {
        self.ops[(position / PER_OP) as usize]
    }

    pub fn span(&self, block: Block) -> Range<Position> {
        self.gap(self.problem.first_op(block))..self.gap(self.problem.last_op(block)) + PER_OP
    }

    /// The loops around a position, innermost first, with their headers and spans.
    pub fn loops_at(&self, position: Position) -> impl Iterator<Item = (Block, Range<Position>)> {
        let loops = self.problem.loops();
        let innermost = loops.innermost(self.problem.op(self.op_at(position)).origin.block);
        std::iter::successors(innermost, |&id| loops.get(id).parent).map(|id: LoopId| {
            let blocks = loops.blocks(id);
            (blocks[0], self.span(blocks[0]).start..self.span(blocks[blocks.len() - 1]).end)
        })
    }

    /// The lists are built backwards.
    fn add_range(&mut self, var: Var, range: Range<Position>) {
        match self.lifetimes[var].ranges.last_mut() {
            Some(later) if later.start == range.end => later.start = range.start,
            _ => self.lifetimes[var].ranges.push(range),
        }
    }

    fn add_block(&mut self, block: Block, live: &mut LiveSet<Var>) {
        let (problem, span) = (self.problem, self.span(block));
        live.reset(problem.live().blocks().live_out(block));
        live.members().iter().for_each(|&var| self.add_range(var, span.clone()));
        for (id, op) in problem.ops_in(block).rev() {
            let gap = self.gap(id);
            for &var in op.def.iter().chain(&op.overwrites) {
                let (is_live, lifetime) = (live.remove(var), &mut self.lifetimes[var]);
                match lifetime.ranges.last_mut() {
                    Some(range) if is_live => range.start = gap + WRITE,
                    _ if op.def == Some(var) && lifetime.uses.last() != Some(&(gap + WRITE)) => {
                        lifetime.ranges.push(gap + WRITE..gap + PER_OP);
                    }
                    _ => continue,
                }
                let list = if op.def == Some(var) {
                    &mut lifetime.uses
                } else {
                    &mut lifetime.memory_starts
                };
                list.push(gap + WRITE);
            }
            if op.kind == OpKind::Call {
                op.def
                    .into_iter()
                    .for_each(|def| self.lifetimes[def].wishes.push((gap + WRITE, Reg::RESULT)));
                live.members()
                    .iter()
                    .for_each(|&var| self.lifetimes[var].crossings.push(gap + CLOBBER));
            }
            for var in op.distinct_uses() {
                self.lifetimes[var].uses.push(gap + READ);
                if live.insert(var) {
                    self.lifetimes[var].ranges.push(span.start..gap + CLOBBER);
                }
            }
            for (&var, &reg) in op.uses.iter().zip(&op.passed_in) {
                self.lifetimes[var].wishes.push((gap + READ, reg));
            }
        }
    }
}
