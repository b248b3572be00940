//! The search for good multipliers: subgradient ascent, with Polyak's step length and momentum.

use super::relaxation::{Multipliers, Relaxation};
use super::repair::Repair;
use crate::allocators::model::{Part, Row, Solution};
use cranelift_entity::PrimaryMap;

/// How much of the last direction carries over into the next.
const MOMENTUM: f64 = 0.6;
const ROUNDS_PER_REPAIR: usize = 10;
/// The step shrinks by `SHRINK` after so many rounds without a better bound.
const PATIENCE: usize = 10;
const SHRINK: f64 = 0.7;

/// When to stop: after so many rounds, or once the best solution is this close to the bound.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub rounds: usize,
    /// As a share of what the limits add to the cost.
    pub relative_gap: f64,
    pub absolute_gap: i64,
}

pub(crate) fn solve_part(part: &Part, effort: Effort) -> Solution {
    let mut relaxation = Relaxation::new(part);
    let mut ascent = Ascent::new(part);
    let mut repair = Repair::new(part);
    let unconstrained = relaxation.lower_bound();
    // Keeping everything in memory always fits.
    let mut best =
        Solution { flags: part.objective.all_false(), cost: 0, lower_bound: unconstrained };
    for round in 0..=effort.rounds {
        // Every choice of multipliers gives a lower bound.
        let bound = relaxation.lower_bound();
        ascent.note_progress(bound > best.lower_bound);
        best.lower_bound = best.lower_bound.max(bound);

        // Repairing the relaxed solution gives an upper bound.
        if round % ROUNDS_PER_REPAIR == 0 || relaxation.fits() {
            best.keep_if_cheaper(part, repair.run(relaxation.flags(), relaxation.penalties()));
        }
        let tolerance = effort.relative_gap * (best.cost - unconstrained) as f64;
        let is_close = best.cost - best.lower_bound <= effort.absolute_gap.max(tolerance as i64);
        if is_close || round == effort.rounds {
            break;
        }

        ascent.step(relaxation.subgradient(), best.cost - bound);
        relaxation.solve(&ascent.multipliers);
    }
    best
}

struct Ascent<'a> {
    part: &'a Part,
    multipliers: Multipliers,
    direction: PrimaryMap<Row, f64>,
    /// The share of the gap that a step aims to close.
    boldness: f64,
    rounds_without_progress: usize,
}

impl<'a> Ascent<'a> {
    fn new(part: &'a Part) -> Self {
        let rows = part.rows.len();
        let (multipliers, direction) = (vec![0; rows].into(), vec![0.0; rows].into());
        Self { part, multipliers, direction, boldness: 1.0, rounds_without_progress: 0 }
    }

    /// Steps that keep missing are too long.
    fn note_progress(&mut self, has_improved: bool) {
        self.rounds_without_progress =
            if has_improved { 0 } else { self.rounds_without_progress + 1 };
        if self.rounds_without_progress == PATIENCE {
            self.boldness *= SHRINK;
            self.rounds_without_progress = 0;
        }
    }

    /// Polyak's step: far enough to close the `gap` between the bounds, if the lower one rose
    /// linearly. Each row moves in proportion to its weight, so that hot and cold code settle together.
    fn step(&mut self, subgradient: &PrimaryMap<Row, i64>, gap: i64) {
        let mut squared_norm = 0.0;
        for (row, limit) in &self.part.rows {
            let mut direction = subgradient[row] as f64 + MOMENTUM * self.direction[row];
            // A multiplier at zero cannot fall, so its pull must not shorten the others' step.
            if self.multipliers[row] == 0 {
                direction = direction.max(0.0);
            }
            self.direction[row] = direction;
            squared_norm += limit.weight as f64 * direction * direction;
        }
        let length = self.boldness * gap as f64 / squared_norm.max(f64::MIN_POSITIVE);
        for (row, limit) in &self.part.rows {
            let weight = limit.weight as f64;
            let moved = self.multipliers[row] as f64 + length * weight * self.direction[row];
            // A store and a load clear any point, so no register there is worth more than those.
            self.multipliers[row] = moved.round().clamp(0.0, 2.0 * weight) as i64;
        }
    }
}
