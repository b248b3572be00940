//! The paper's `buildIntervals`: lifetimes, with holes, over the blocks in linear order.

use super::position::{Phase, Position};
use crate::analysis::LiveSet;
use crate::regalloc::{Op, OpId, Problem, Reg, RegSet};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use std::ops::Range;

/// Everything about one variable, each list ascending.
#[derive(Clone, Default)]
pub(super) struct Lifetime {
    pub ranges: Vec<Range<Position>>,
    /// Where it must be in a register.
    pub uses: Vec<Position>,
    /// The calls that it is live across, in place of the paper's fixed intervals.
    pub calls: Vec<Calls>,
    /// Where it comes into being in memory.
    pub memory_starts: Vec<Position>,
    pub hints: Vec<Hint>,
}

/// Calls that all clobber the same registers.
#[derive(Clone)]
pub(super) struct Calls {
    pub clobbered: RegSet,
    pub positions: Vec<Position>,
}

/// Here the convention wants the value in this register.
#[derive(Clone, Copy)]
pub(super) struct Hint {
    pub position: Position,
    pub reg: Reg,
}

impl Lifetime {
    /// The first position, from `position` on, that it covers.
    pub fn first_covered(&self, position: Position) -> Option<Position> {
        let range = self.ranges.get(self.ranges.partition_point(|range| range.end <= position))?;
        Some(range.start.max(position))
    }

    pub fn covers(&self, position: Position) -> bool {
        self.first_covered(position) == Some(position)
    }

    // The lists are built backwards, and reversed at the end.

    fn add_range(&mut self, range: Range<Position>) {
        match self.ranges.last_mut() {
            Some(later) if later.start == range.end => later.start = range.start,
            _ => self.ranges.push(range),
        }
    }

    fn start_at(&mut self, position: Position) {
        self.ranges.last_mut().expect("a live variable has a range").start = position;
    }

    fn add_call(&mut self, clobbered: RegSet, position: Position) {
        match self.calls.iter_mut().find(|calls| calls.clobbered == clobbered) {
            Some(calls) => calls.positions.push(position),
            None => self.calls.push(Calls { clobbered, positions: vec![position] }),
        }
    }

    fn reverse(&mut self) {
        self.ranges.reverse();
        self.uses.reverse();
        self.memory_starts.reverse();
        self.hints.reverse();
        for calls in &mut self.calls {
            calls.positions.reverse();
        }
    }
}

/// A loop's blocks stand together, from its header on.
pub(super) struct LoopSpan {
    pub header: Block,
    pub span: Range<Position>,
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
        // Number the ops.
        let order = problem.loops().linear_order();
        let ops: Vec<OpId> =
            order.iter().flat_map(|&it| problem.ops_in(it)).map(|(id, _)| id).collect();
        let mut gaps = SecondaryMap::new();
        for (place, &id) in ops.iter().enumerate() {
            gaps[id] = Position::before_op(place);
        }

        // Go through them backwards, and end with what the caller defines.
        let mut this = Self { problem, lifetimes: SecondaryMap::new(), ops, gaps };
        let mut live = LiveSet::new(problem.variables().len());
        for &block in order.iter().rev() {
            this.add_block(block, &mut live);
        }
        for (var, arrival) in problem.entry_values() {
            match arrival.register() {
                Some(reg) => {
                    this.lifetimes[var].hints.push(Hint { position: Position::START, reg })
                }
                None => this.lifetimes[var].memory_starts.push(Position::START),
            }
        }
        for lifetime in this.lifetimes.values_mut() {
            lifetime.reverse();
        }
        this
    }

    pub fn position(&self, op: OpId, phase: Phase) -> Position {
        self.gaps[op].at(phase)
    }

    pub fn op_at(&self, position: Position) -> OpId {
        self.ops[position.op()]
    }

    pub fn block_at(&self, position: Position) -> Block {
        self.problem.op(self.op_at(position)).origin.block
    }

    pub fn span(&self, block: Block) -> Range<Position> {
        self.gaps[self.problem.first_op(block)]..self.gaps[self.problem.last_op(block)].gap_after()
    }

    /// The loops around a position, innermost first.
    pub fn loops_at(&self, position: Position) -> impl Iterator<Item = LoopSpan> {
        let loops = self.problem.loops();
        loops.around(self.block_at(position)).map(|id| {
            let blocks = loops.blocks(id);
            let (header, last) = (blocks[0], blocks[blocks.len() - 1]);
            LoopSpan { header, span: self.span(header).start..self.span(last).end }
        })
    }

    fn add_block(&mut self, block: Block, live: &mut LiveSet<Var>) {
        // What is live at the end covers the whole block, until a definition shortens its range.
        let span = self.span(block);
        live.reset(self.problem.live().blocks().live_out(block));
        for &var in live.members() {
            self.lifetimes[var].add_range(span.clone());
        }
        for (id, op) in self.problem.ops_in(block).rev() {
            self.add_writes(op, self.position(id, Phase::Write), live);
            if op.is_call() {
                let position = self.position(id, Phase::Clobber);
                for &var in live.members() {
                    self.lifetimes[var].add_call(op.clobbered, position);
                }
            }
            self.add_reads(op, span.start, self.position(id, Phase::Read), live);
        }
    }

    fn add_writes(&mut self, op: &Op, position: Position, live: &mut LiveSet<Var>) {
        if let Some(def) = op.def {
            let lifetime = &mut self.lifetimes[def];
            if live.remove(def) {
                lifetime.start_at(position);
            } else {
                // A dead result needs a register all the same.
                lifetime.ranges.push(position..position.gap_after());
            }
            lifetime.uses.push(position);
            lifetime.hints.extend(op.result_register().map(|reg| Hint { position, reg }));
        }
        // A static that a call assigns starts again in its home.
        for &var in &op.overwrites {
            if live.remove(var) {
                self.lifetimes[var].start_at(position);
                self.lifetimes[var].memory_starts.push(position);
            }
        }
    }

    fn add_reads(
        &mut self,
        op: &Op,
        block_start: Position,
        position: Position,
        live: &mut LiveSet<Var>,
    ) {
        for var in op.distinct_uses() {
            self.lifetimes[var].uses.push(position);
            // The last use starts a range, which reaches back to the block's start for now.
            if live.insert(var) {
                self.lifetimes[var].ranges.push(block_start..position.next());
            }
        }
        for (&var, &reg) in op.uses.iter().zip(&op.passed_in) {
            self.lifetimes[var].hints.push(Hint { position, reg });
        }
    }
}
