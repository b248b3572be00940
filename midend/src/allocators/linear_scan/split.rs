//! Intervals, when they are next used, and where it is best to split them.

use super::intervals::Intervals;
use super::position::{Phase, Position, first_from, last_before};
use crate::tac::Var;

/// The part of a variable's lifetime from `start` up to `end`. Intervals are ordered by their start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Interval {
    pub start: Position,
    pub end: Position,
    pub var: Var,
}

impl Interval {
    /// What a split at `start` leaves after it.
    pub fn from(self, start: Position) -> Self {
        Self { start, ..self }
    }
}

/// Orders intervals by how soon they are needed. It is compared field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NextUse {
    position: Position,
    /// All the pseudo-uses of a loop have one position. The real use that each stands for
    /// breaks the tie.
    in_next_iteration: Position,
}

impl NextUse {
    pub fn at(position: Position) -> Self {
        Self { position, in_next_iteration: Position::START }
    }
}

impl Intervals<'_> {
    pub fn first_use(&self, interval: Interval) -> Option<Position> {
        first_from(&self.lifetimes[interval.var].uses, interval.start)
            .filter(|&it| it < interval.end)
    }

    /// How soon the variable is used from `position` on, pseudo-uses included.
    pub fn next_use(&self, var: Var, position: Position) -> NextUse {
        let uses = &self.lifetimes[var].uses;
        // Even a variable that is never used again is sooner than a register that nothing wants.
        let real = first_from(uses, position).unwrap_or(Position::NEVER.previous());
        for around in self.loops_at(position).take_while(|it| it.span.end <= real) {
            // A value that the next iteration uses has a pseudo-use at the loop's end.
            if let Some(first) =
                first_from(uses, around.span.start).filter(|&it| it < around.span.end)
                && self.problem.live().blocks().is_live_in(around.header, var)
            {
                return NextUse { position: around.span.end.previous(), in_next_iteration: first };
            }
        }
        NextUse::at(real)
    }

    /// The first position that both cover; `earlier` started no later than `current`.
    pub fn next_intersection(&self, earlier: Interval, current: Interval) -> Option<Position> {
        let mut position = current.start;
        while position < earlier.end.min(current.end) {
            // Skip any hole in either. If that goes nowhere, both are live here.
            let first_covered = |var: Var| self.lifetimes[var].first_covered(position);
            let next = first_covered(earlier.var)?.max(first_covered(current.var)?);
            if next == position {
                return Some(position);
            }
            position = next;
        }
        None
    }

    /// The first gap after the interval's last use before `position`.
    pub fn earliest_split(&self, interval: Interval, position: Position) -> Position {
        let last_use = last_before(&self.lifetimes[interval.var].uses, position);
        last_use.map_or(interval.start, |it| it.gap_after().max(interval.start))
    }

    /// The optimal split position: `latest`, or the start of the outermost loop around it that
    /// begins no sooner than `earliest`. That keeps the split's move out of the loop.
    pub fn optimal_split(&self, earliest: Position, latest: Position) -> Position {
        let starts = self.loops_at(latest).map(|around| around.span.start);
        starts.take_while(|&start| start >= earliest).last().unwrap_or(latest)
    }

    /// Where an interval in memory should return to a register, no sooner than `earliest`.
    pub fn reload_position(&self, interval: Interval, earliest: Position) -> Option<Position> {
        let first = self.first_use(interval)?;
        // A definition needs a register, but no load before it.
        Some(if first.is(Phase::Write) {
            first
        } else {
            self.optimal_split(earliest, first.gap_before())
        })
    }
}
