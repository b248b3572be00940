//! Where one value is best kept, in a register or in its memory, if it competes with no other.
//!
//! This is the spilling model of docs/model.md without its limits, so it is one minimum cut. The
//! caller cuts the value's life into stretches, takes a [`State`] for each, and says what they cost.

use super::{Flag, Flags, MinCut, NEVER, Objective, Pair};
use cranelift_entity::PrimaryMap;

/// The costs are scaled to whole numbers that add up to about this.
const TOTAL: f64 = (1u64 << 47) as f64;
/// What a load or a store costs on top of its frequency, so that a tie goes to the shorter code.
const PER_INSTRUCTION: f64 = 1e-6;

/// The value during one stretch.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct State {
    /// It is in a register.
    pub resident: Flag,
    /// Its memory is out of date.
    pub stale: Flag,
}

#[derive(Default)]
pub(crate) struct Residence {
    /// What each flag costs when true.
    costs: PrimaryMap<Flag, f64>,
    /// Each is paid if its first flag is true and its second is not. An infinite one never is.
    pairs: Vec<(Flag, Flag, f64)>,
    forbidden: Vec<Flag>,
}

impl Residence {
    pub fn state(&mut self) -> State {
        let state = State { resident: self.costs.push(0.0), stale: self.costs.push(0.0) };
        // A value cannot be missing from both its register and its memory.
        self.require(state.stale, state.resident);
        state
    }

    pub fn forbid(&mut self, flag: Flag) {
        self.forbidden.push(flag);
    }

    /// `flag` can be true only if `condition` is.
    pub fn require(&mut self, flag: Flag, condition: Flag) {
        self.pairs.push((flag, condition, f64::INFINITY));
    }

    pub fn pay_if(&mut self, flag: Flag, cost: f64) {
        self.costs[flag] += cost;
    }

    /// There is a load or a store, so often, unless the flag is true.
    pub fn access_unless(&mut self, flag: Flag, frequency: f64) {
        self.costs[flag] -= frequency + PER_INSTRUCTION;
    }

    /// There is a load if "resident" rises.
    pub fn load_between(&mut self, before: State, after: State, frequency: f64) {
        self.pairs.push((after.resident, before.resident, frequency + PER_INSTRUCTION));
    }

    /// There is a store if "stale" falls.
    pub fn store_between(&mut self, before: State, after: State, frequency: f64) {
        self.pairs.push((before.stale, after.stale, frequency + PER_INSTRUCTION));
    }

    /// The cheapest flags. Of several such, those that leave the most in memory.
    pub fn solve(&self) -> Solved {
        let finite = self.pairs.iter().map(|&(_, _, cost)| cost).filter(|cost| cost.is_finite());
        let total: f64 = self.costs.values().map(|cost| cost.abs()).chain(finite).sum();
        let unit = TOTAL / total.max(1.0);
        let weight =
            |cost: f64| if cost.is_finite() { (cost * unit).round() as i64 } else { NEVER };

        let costs = self.costs.values().map(|&cost| weight(cost)).collect();
        let pair = |&(set, unset, cost)| Pair { set, unset, weight: weight(cost) };
        let objective = Objective { costs, pairs: self.pairs.iter().map(pair).collect() };
        let mut cut = MinCut::new(&objective);
        let prohibitive = objective.prohibitive_cost(objective.flags());
        for &flag in &self.forbidden {
            cut.set_penalty(flag, prohibitive);
        }
        cut.solve(objective.flags());
        Solved(cut.into_flags())
    }
}

pub(crate) struct Solved(Flags);

impl Solved {
    pub fn is_resident(&self, state: State) -> bool {
        self.0[state.resident]
    }

    pub fn is_stale(&self, state: State) -> bool {
        self.0[state.stale]
    }

    pub fn loads_between(&self, before: State, after: State) -> bool {
        !self.is_resident(before) && self.is_resident(after)
    }

    pub fn stores_between(&self, before: State, after: State) -> bool {
        self.is_stale(before) && !self.is_stale(after)
    }
}
