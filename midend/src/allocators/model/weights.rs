//! Frequencies as whole numbers, so that cuts and bounds are exact.

use crate::regalloc::{Op, OpId, Problem};
use crate::support::{NEVER, whole_unit};
use cranelift_entity::{PrimaryMap, SecondaryMap};

/// The weights of a function's ops may add up to this much, if that is what it takes to keep a
/// profile's counts exact.
const LARGEST_TOTAL: f64 = (1u64 << 50) as f64;

/// What one load or store costs at each op.
pub(crate) struct Weights {
    /// The weight of one execution.
    pub unit: f64,
    at_op: PrimaryMap<OpId, i64>,
    /// Where the state of a variable may not change for the worse.
    is_frozen: SecondaryMap<OpId, bool>,
}

impl Weights {
    /// A profile's counts, each times one whole number: what never ran costs nothing. `None` if
    /// there is no profile, or if its counts are too large for that.
    pub fn exact(problem: &Problem) -> Option<Self> {
        let total: f64 = problem.ops().map(|(_, op)| op.frequency).sum();
        if !problem.has_whole_frequencies() || total > LARGEST_TOTAL {
            return None;
        }
        let unit = whole_unit(total).ceil();
        let at_op = problem.ops().map(|(_, op)| op.frequency as i64 * unit as i64).collect();
        Some(Self { unit, at_op, is_frozen: SecondaryMap::new() })
    }

    /// Any frequencies, and nothing is free.
    pub fn rounded(problem: &Problem) -> Self {
        Self::rounded_from(problem, |op| problem.importance(op))
    }

    /// Estimated frequencies, and no new load or store where the profile saw code run.
    pub(super) fn for_ties(problem: &Problem) -> Self {
        let mut weights = Self::rounded_from(problem, |op| problem.estimated_frequency(op));
        for (id, op) in problem.ops() {
            weights.is_frozen[id] = op.frequency > 0.0;
        }
        weights
    }

    fn rounded_from(problem: &Problem, frequency: impl Fn(&Op) -> f64) -> Self {
        let total: f64 = problem.ops().map(|(_, op)| frequency(op)).sum();
        let unit = whole_unit(total);
        let weight = |op| ((frequency(op) * unit).round() as i64).max(1);
        let at_op = problem.ops().map(|(_, op)| weight(op)).collect();
        Self { unit, at_op, is_frozen: SecondaryMap::new() }
    }

    pub(super) fn at(&self, op: OpId) -> i64 {
        self.at_op[op]
    }

    /// That of a load or store which joins two stretches at the op.
    pub(super) fn of_pair(&self, op: OpId) -> i64 {
        if self.is_frozen[op] { NEVER } else { self.at_op[op] }
    }
}
