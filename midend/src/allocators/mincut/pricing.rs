//! The search for prices: subgradient steps with Polyak's step length and momentum.

use super::repair::Repair;
use crate::allocators::model::{MinCut, Part};

const MOMENTUM: f64 = 0.6;
const ROUNDS_PER_REPAIR: usize = 10;
/// The step shrinks by `SHRINK` after so many rounds without a better bound.
const PATIENCE: usize = 10;
const SHRINK: f64 = 0.7;

/// When to stop: after so many rounds, or once the best solution is this close to the bound.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub rounds: usize,
    pub relative_gap: f64,
    pub absolute_gap: i64,
}

pub(crate) struct Solution {
    pub flags: Vec<bool>,
    pub energy: i64,
    /// No solution has a lower energy.
    pub bound: i64,
}

pub(crate) fn solve(part: &Part, effort: Effort) -> Solution {
    let mut market = Market::new(part);
    let mut repair = Repair::new(part);
    let unconstrained = market.bound();
    let mut best =
        Solution { flags: vec![false; part.covers.len()], energy: 0, bound: unconstrained };
    let (mut step, mut stalled) = (1.0, 0);
    for round in 0..=effort.rounds {
        let bound = market.bound();
        stalled = if bound > best.bound { 0 } else { stalled + 1 };
        best.bound = best.bound.max(bound);
        if stalled == PATIENCE {
            (step, stalled) = (step * SHRINK, 0);
        }
        if round % ROUNDS_PER_REPAIR == 0 || market.fits() {
            let flags = repair.run(&market.cut.flags, &market.rents);
            let energy = part.energy.of(flags);
            if energy < best.energy {
                best.energy = energy;
                best.flags.copy_from_slice(flags);
            }
        }
        let tolerance = effort.relative_gap * (best.energy - unconstrained) as f64;
        if best.energy - best.bound <= effort.absolute_gap.max(tolerance as i64) {
            break;
        }
        market.adjust_prices(step * (best.energy - bound) as f64);
        market.respond();
    }
    best
}

struct Market<'a> {
    part: &'a Part,
    /// For each row.
    prices: Vec<i64>,
    directions: Vec<f64>,
    overuse: Vec<i64>,
    /// For each flag: the prices of the rows that it covers.
    rents: Vec<i64>,
    cut: MinCut,
}

impl<'a> Market<'a> {
    fn new(part: &'a Part) -> Self {
        let (rows, flags) = (part.rows.len(), part.covers.len());
        let mut cut = MinCut::new(&part.energy);
        cut.solve(0..flags);
        let (prices, directions, rents) = (vec![0; rows], vec![0.0; rows], vec![0; flags]);
        let mut market = Self { part, prices, directions, overuse: Vec::new(), rents, cut };
        market.respond();
        market
    }

    /// Lets each variable choose what is best for it at the current prices.
    fn respond(&mut self) {
        let mut prices_before = vec![0];
        self.prices
            .iter()
            .enumerate()
            .for_each(|(row, price)| prices_before.push(prices_before[row] + price));
        let mut changes = vec![0; self.part.rows.len() + 1];
        for range in &self.part.ranges {
            let mut has_changed = false;
            for flag in range.flags.clone() {
                let covers = &self.part.covers[flag];
                self.rents[flag] = prices_before[covers.end] - prices_before[covers.start];
                has_changed |= self.cut.surcharge(flag, self.rents[flag]);
            }
            if has_changed {
                self.cut.solve(range.flags.clone());
            }
            for flag in range.flags.clone().filter(|&flag| self.cut.flags[flag]) {
                changes[self.part.covers[flag].start] += 1;
                changes[self.part.covers[flag].end] -= 1;
            }
        }
        let mut residents = 0;
        self.overuse.clear();
        for (row, change) in self.part.rows.iter().zip(changes) {
            residents += change;
            self.overuse.push(residents - row.capacity as i64);
        }
    }

    /// What the variables pay, less the rent on all registers: no solution that fits costs less.
    fn bound(&self) -> i64 {
        let excess_rent =
            self.prices.iter().zip(&self.overuse).map(|(price, overuse)| price * overuse);
        self.part.energy.of(&self.cut.flags) + excess_rent.sum::<i64>()
    }

    fn fits(&self) -> bool {
        self.overuse.iter().all(|&overuse| overuse <= 0)
    }

    /// Moves the prices far enough to raise the bound by `hoped_gain`, if it rose linearly. Each
    /// row moves in proportion to its frequency, so that hot and cold code settle together.
    fn adjust_prices(&mut self, hoped_gain: f64) {
        let mut norm = 0.0;
        for (row, direction) in self.directions.iter_mut().enumerate() {
            *direction = self.overuse[row] as f64 + MOMENTUM * *direction;
            if self.prices[row] == 0 {
                *direction = direction.max(0.0);
            }
            norm += self.part.rows[row].weight as f64 * *direction * *direction;
        }
        for ((price, direction), row) in
            self.prices.iter_mut().zip(&self.directions).zip(&self.part.rows)
        {
            let change = hoped_gain / norm.max(f64::MIN_POSITIVE) * row.weight as f64 * direction;
            // A store and a load clear any point, so no register there is worth more than those.
            *price = (*price as f64 + change).round().clamp(0.0, 2.0 * row.weight as f64) as i64;
        }
    }
}
