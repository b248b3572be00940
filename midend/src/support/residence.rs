//! What it costs to keep values in registers or in memory: the flags, loads and stores of the
//! spilling model of docs/model.md.
//!
//! The caller cuts each value's life into stretches, takes a [`State`] for each, and says what they
//! cost. That alone is one minimum cut, which shrink-wrapping and promotion solve as it is. The
//! allocators' model adds the limits on registers.

use super::{Flag, Flags, MinCut, NEVER, Objective, Pair};
use std::ops::{AddAssign, SubAssign};

/// Costs are scaled to whole numbers that add up to about this. That is as fine as leaves room for
/// the sums that the solvers form.
const TOTAL: f64 = (1u64 << 47) as f64;

/// What to multiply frequencies by before rounding them, if they add up to `total`.
pub(crate) fn whole_unit(total: f64) -> f64 {
    TOTAL / total.max(1.0)
}

/// A frequency, or a whole weight that stands for one.
pub(crate) trait Cost: Copy + Default + AddAssign + SubAssign {
    /// That of something which must not happen.
    const NEVER: Self;

    /// That of a load or a store which runs so often.
    fn of_access(frequency: Self) -> Self;
}

impl Cost for i64 {
    const NEVER: Self = NEVER;

    fn of_access(weight: Self) -> Self {
        weight
    }
}

impl Cost for f64 {
    const NEVER: Self = Self::INFINITY;

    /// A little more, so that a tie goes to the shorter code.
    fn of_access(frequency: Self) -> Self {
        frequency + 1e-6
    }
}

/// A value during one stretch.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct State {
    /// It is in a register.
    pub resident: Flag,
    /// Its memory is out of date.
    pub stale: Flag,
}

#[derive(Default)]
pub(crate) struct Residence<C> {
    /// The cost when every flag is false.
    pub constant: C,
    pub objective: Objective<C>,
    /// Flags that must be false.
    pub forbidden: Vec<Flag>,
}

impl<C: Cost> Residence<C> {
    pub fn state(&mut self) -> State {
        let resident = self.objective.costs.push(C::default());
        let stale = self.objective.costs.push(C::default());
        // A value cannot be missing from both its register and its memory.
        self.require(stale, resident);
        State { resident, stale }
    }

    pub fn forbid(&mut self, flag: Flag) {
        self.forbidden.push(flag);
    }

    /// `flag` can be true only if `condition` is.
    pub fn require(&mut self, flag: Flag, condition: Flag) {
        self.objective.pairs.push(Pair { set: flag, unset: condition, weight: C::NEVER });
    }

    pub fn pay_if(&mut self, flag: Flag, cost: C) {
        self.objective.costs[flag] += cost;
    }

    /// There is a load or a store, so often, unless the flag is true.
    pub fn access_unless(&mut self, flag: Flag, frequency: C) {
        self.constant += C::of_access(frequency);
        self.objective.costs[flag] -= C::of_access(frequency);
    }

    /// There is a load if "resident" rises.
    pub fn load_between(&mut self, before: State, after: State, frequency: C) {
        let weight = C::of_access(frequency);
        self.objective.pairs.push(Pair { set: after.resident, unset: before.resident, weight });
    }

    /// There is a store if "stale" falls.
    pub fn store_between(&mut self, before: State, after: State, frequency: C) {
        let weight = C::of_access(frequency);
        self.objective.pairs.push(Pair { set: before.stale, unset: after.stale, weight });
    }
}

impl Residence<f64> {
    /// The cheapest flags. Of several such, those that leave the most in memory.
    pub fn solve(&self) -> Flags {
        MinCut::cheapest_without(&self.in_whole_numbers(), self.forbidden.iter().copied())
    }

    fn in_whole_numbers(&self) -> Objective {
        let Objective { costs, pairs } = &self.objective;
        let finite = pairs.iter().map(|pair| pair.weight).filter(|cost| cost.is_finite());
        let unit = whole_unit(costs.values().map(|cost| cost.abs()).chain(finite).sum());
        let whole = |cost: f64| if cost.is_finite() { (cost * unit).round() as i64 } else { NEVER };
        let whole_pair = |&Pair { set, unset, weight }| Pair { set, unset, weight: whole(weight) };
        Objective {
            costs: costs.values().map(|&cost| whole(cost)).collect(),
            pairs: pairs.iter().map(whole_pair).collect(),
        }
    }
}

/// A setting of the flags, read as states, loads and stores.
#[derive(Clone, Copy)]
pub(crate) struct Solved<'a>(pub &'a Flags);

impl Solved<'_> {
    pub fn is_resident(self, state: State) -> bool {
        self.0[state.resident]
    }

    pub fn is_stale(self, state: State) -> bool {
        self.0[state.stale]
    }

    pub fn loads_between(self, before: State, after: State) -> bool {
        !self.is_resident(before) && self.is_resident(after)
    }

    pub fn stores_between(self, before: State, after: State) -> bool {
        self.is_stale(before) && !self.is_stale(after)
    }
}
