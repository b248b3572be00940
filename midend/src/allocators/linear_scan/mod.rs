//! `linear-scan`: with lifetime holes and interval splitting (Wimmer and Mössenböck, VEE 2005).
//!
//! Intervals are walked in order of their start. Each takes a register that is free for all of
//! it, or for as long as possible; failing that, the interval whose next use is furthest is split
//! and spilled. Splits move out of loops. Moves on the edges then resolve the differences.
//!
//! Cost: about linear in the code.

mod intervals;
mod resolve;

use crate::allocators::toolkit::stores::prune_stores;
use crate::regalloc::{Allocation, Allocator, AllocatorError, Log, OpKind, Problem, Reg};
use crate::tac::Var;
use cranelift_entity::SecondaryMap;
use intervals::{
    Intervals, Lifetime, Position, WRITE, first_from, gap_after, gap_before, last_before,
};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

pub struct LinearScan;

impl Allocator for LinearScan {
    fn name(&self) -> &str {
        "linear-scan"
    }

    fn description(&self) -> &str {
        "linear scan with lifetime holes and splitting (Wimmer and Mössenböck)"
    }

    fn allocate(&self, problem: &Problem, log: &mut Log) -> Result<Allocation, AllocatorError> {
        let problem = &problem.coalesced();
        let intervals = Intervals::build(problem);
        let mut scan = Scan {
            intervals: &intervals,
            log,
            unhandled: BinaryHeap::new(),
            assigned: Vec::new(),
            whereabouts: Whereabouts::new(),
        };
        scan.queue_all();
        scan.walk_intervals();
        let mut allocation = resolve::resolve(&intervals, &scan.whereabouts);
        prune_stores(problem, &mut allocation);
        Ok(allocation)
    }
}

/// For each variable: from which position on it is in which register, or in memory.
type Whereabouts = SecondaryMap<Var, BTreeMap<Position, Option<Reg>>>;

/// The part of a variable's lifetime from `start` up to `end`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Interval {
    start: Position,
    end: Position,
    var: Var,
}

/// Orders intervals by how soon they are needed. It is compared field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NextUse {
    position: Position,
    /// All the pseudo-uses of a loop have one position. The real use that each stands for
    /// breaks the tie.
    in_next_iteration: Position,
}

impl NextUse {
    fn at(position: Position) -> Self {
        Self { position, in_next_iteration: 0 }
    }
}

struct Scan<'a> {
    intervals: &'a Intervals<'a>,
    log: &'a mut Log,
    unhandled: BinaryHeap<Reverse<Interval>>,
    /// The active intervals, and the inactive ones, which are in a lifetime hole.
    assigned: Vec<(Interval, Reg)>,
    whereabouts: Whereabouts,
}

impl<'a> Scan<'a> {
    fn lifetime(&self, var: Var) -> &'a Lifetime {
        &self.intervals.lifetimes[var]
    }

    fn queue_all(&mut self) {
        for (var, lifetime) in self.intervals.lifetimes.iter() {
            let Some(last) = lifetime.ranges.last() else { continue };
            let mut end = last.end;
            for &start in lifetime.memory_starts.iter().rev() {
                self.spill(Interval { start, end: std::mem::replace(&mut end, start), var }, start);
            }
            self.queue(Interval { start: 0, end, var });
        }
    }

    /// Trims any hole from the interval's start, and drops it if nothing is left.
    fn queue(&mut self, interval: Interval) {
        let first = self.lifetime(interval.var).ranges_from(interval.start).first();
        let start = first
            .map(|range| range.start.max(interval.start))
            .filter(|&start| start < interval.end);
        self.unhandled.extend(start.map(|start| Reverse(Interval { start, ..interval })));
    }

    fn walk_intervals(&mut self) {
        while let Some(Reverse(current)) = self.unhandled.pop() {
            self.assigned.retain(|(interval, _)| interval.end > current.start);
            let comes_from_memory =
                self.location_before(current.var, current.start + 1) == Some(None);
            if comes_from_memory
                && self.reload_position(current, current.start) != Some(current.start)
            {
                self.spill(current, current.start);
            } else if !self.try_allocate_free_reg(current) {
                self.allocate_blocked_reg(current);
            }
        }
    }

    fn location_before(&self, var: Var, position: Position) -> Option<Option<Reg>> {
        self.whereabouts[var].range(..position).next_back().map(|(_, &location)| location)
    }

    fn first_use(&self, interval: Interval, from: Position) -> Option<Position> {
        first_from(&self.lifetime(interval.var).uses, from)
            .filter(|&position| position < interval.end)
    }

    /// The first position that both cover; `earlier` started no later than `current`.
    fn next_intersection(&self, earlier: Interval, current: Interval) -> Option<Position> {
        let end = earlier.end.min(current.end);
        let mut position = current.start;
        while position < end {
            let start_of =
                |var| Some(self.lifetime(var).ranges_from(position).first()?.start.max(position));
            let both = start_of(earlier.var)?.max(start_of(current.var)?);
            if std::mem::replace(&mut position, both) == both {
                return Some(both);
            }
        }
        None
    }

    /// For each register, where a call first takes it from `current`.
    fn clobber_positions(&self, current: Interval) -> [Position; 64] {
        let mut positions = [Position::MAX; 64];
        if let Some(call) = first_from(&self.lifetime(current.var).crossings, current.start) {
            self.intervals
                .problem
                .convention()
                .caller_saved()
                .for_each(|reg| positions[reg.index()] = call);
        }
        positions
    }

    /// The register that would save a move.
    fn hint(&self, current: Interval) -> Option<Reg> {
        let op = self.intervals.problem.op(self.intervals.op_at(current.start));
        let is_copy = op.kind == OpKind::Copy && current.start == gap_before(current.start) + WRITE;
        let source = if is_copy { op.uses[0] } else { current.var };
        let wishes = &self.lifetime(current.var).wishes;
        let wish = wishes.get(wishes.partition_point(|wish| wish.0 < current.start));
        let wish = wish.filter(|wish| wish.0 < current.end).map(|wish| wish.1);
        self.location_before(source, current.start).flatten().or(wish)
    }

    fn try_allocate_free_reg(&mut self, current: Interval) -> bool {
        let mut free_until = self.clobber_positions(current);
        for &(other, reg) in &self.assigned {
            if free_until[reg.index()] > current.start
                && let Some(position) = self.next_intersection(other, current)
            {
                free_until[reg.index()] = free_until[reg.index()].min(position);
            }
        }
        let hint = self.hint(current);
        let merit = |reg: &Reg| {
            (free_until[reg.index()].min(current.end), Some(*reg) == hint, Reverse(*reg))
        };
        let reg = self
            .intervals
            .problem
            .convention()
            .registers()
            .max_by_key(merit)
            .unwrap_or(Reg::RESULT);
        // A register that is gone before the first use is of no help.
        let until = free_until[reg.index()];
        let helps = until >= current.end
            || self.first_use(current, current.start).is_some_and(|first| first < until);
        // An argument that outlives its call would rather have a register that does too.
        let is_lost_at_once = until < current.end && gap_before(until) == current.start;
        if helps && !(is_lost_at_once && self.try_take_register(current, until)) {
            self.assign(current, reg, until);
        }
        helps
    }

    /// How soon the interval is used after `position`, pseudo-uses included.
    fn next_use(&self, interval: Interval, position: Position) -> NextUse {
        let uses = &self.lifetime(interval.var).uses;
        let real = first_from(uses, position).unwrap_or(Position::MAX - 1);
        let live = self.intervals.problem.live().blocks();
        for (header, span) in self.intervals.loops_at(position) {
            if real < span.end {
                break;
            }
            // An interval that the next iteration uses has a pseudo-use at the loop's end.
            if let Some(first) = first_from(uses, span.start).filter(|&first| first < span.end)
                && live.is_live_in(header, interval.var)
            {
                return NextUse { position: span.end - 1, in_next_iteration: first };
            }
        }
        NextUse::at(real)
    }

    fn allocate_blocked_reg(&mut self, current: Interval) {
        if !self.try_take_register(current, current.start) {
            self.note(current.var, current.start, "no register stays free until its next use");
            self.spill(current, current.start + 1);
        }
    }

    /// Takes the register that is needed last, if that is after `current`'s next use from `from` on.
    fn try_take_register(&mut self, current: Interval, from: Position) -> bool {
        let block_pos = self.clobber_positions(current);
        let mut next_use_pos = block_pos.map(NextUse::at);
        for &(other, reg) in &self.assigned {
            if self.next_intersection(other, current).is_some() {
                next_use_pos[reg.index()] =
                    next_use_pos[reg.index()].min(self.next_use(other, current.start));
            }
        }
        let registers = self.intervals.problem.convention().registers();
        let reg = registers
            .max_by_key(|reg| (next_use_pos[reg.index()], Reverse(*reg)))
            .unwrap_or(Reg::RESULT);
        if self.next_use(current, from) >= next_use_pos[reg.index()] {
            return false;
        }

        for index in 0..self.assigned.len() {
            let (other, its_reg) = self.assigned[index];
            if its_reg == reg && self.next_intersection(other, current).is_some() {
                self.assigned[index].0.end = self.evict(other, current.start);
            }
        }
        self.assign(current, reg, block_pos[reg.index()]);
        true
    }

    /// Takes the register from `other` at `position` or before, and says where.
    fn evict(&mut self, other: Interval, position: Position) -> Position {
        if !self.lifetime(other.var).covers(position) {
            self.queue(Interval { start: position, ..other });
            return position;
        }
        let start = self.out_of_loops(self.earliest_split(other, position), position);
        self.note(other.var, start, "its next use is the furthest");
        self.spill(Interval { start, ..other }, position + 1);
        start
    }

    /// Gives `current` the register, and splits it if the register is lost at `until`.
    fn assign(&mut self, mut current: Interval, reg: Reg, until: Position) {
        self.whereabouts[current.var].insert(current.start, Some(reg));
        if until < current.end {
            let earliest =
                self.earliest_split(current, gap_before(until)).max(gap_after(current.start));
            let whole = current;
            if earliest <= gap_before(until) {
                current.end = self.out_of_loops(earliest, gap_before(until));
                self.queue(Interval { start: current.end, ..whole });
            } else {
                current.end = until;
                self.note(current.var, until, "a call or another interval takes its register");
                self.spill(Interval { start: until, ..whole }, until);
            }
        }
        self.assigned.push((current, reg));
    }

    /// The first gap after the interval's last use before `position`.
    fn earliest_split(&self, interval: Interval, position: Position) -> Position {
        let last_use = last_before(&self.lifetime(interval.var).uses, position);
        last_use.map_or(0, gap_after).max(interval.start)
    }

    /// The optimal split position: `latest`, or the start of the outermost loop around it that
    /// begins no sooner than `earliest`.
    fn out_of_loops(&self, earliest: Position, latest: Position) -> Position {
        let starts = self.intervals.loops_at(latest).map(|(_, span)| span.start);
        starts.take_while(|&start| start >= earliest).last().unwrap_or(latest)
    }

    /// Where an interval in memory should return to a register, no sooner than `earliest`.
    fn reload_position(&self, interval: Interval, earliest: Position) -> Option<Position> {
        let first = self.first_use(interval, interval.start)?;
        let is_definition = first == gap_before(first) + WRITE;
        Some(if is_definition { first } else { self.out_of_loops(earliest, gap_before(first)) })
    }

    /// Keeps the interval in memory until its next use.
    fn spill(&mut self, interval: Interval, earliest_reload: Position) {
        self.whereabouts[interval.var].insert(interval.start, None);
        if let Some(start) = self.reload_position(interval, earliest_reload) {
            self.queue(Interval { start, ..interval });
        }
    }

    fn note(&mut self, var: Var, position: Position, reason: &str) {
        let name = &self.intervals.problem.variable(var).name;
        self.log.note(Some(self.intervals.op_at(position)), || {
            format!("split and spill {name}: {reason}")
        });
    }
}
