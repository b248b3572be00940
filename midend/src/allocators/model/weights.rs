//! Frequencies as whole numbers, so that cuts and bounds are exact.

use crate::regalloc::{OpId, Problem};
use cranelift_entity::PrimaryMap;

/// The weights of a function's ops add up to about this. That is as fine as leaves room for the
/// sums that the solvers form.
const TOTAL: f64 = (1u64 << 47) as f64;

/// What one load or store costs at each op.
pub(crate) struct Weights {
    /// The weight of one execution.
    pub unit: f64,
    at_op: PrimaryMap<OpId, i64>,
}

impl Weights {
    /// Counts from a profile, exactly: what never ran costs nothing.
    pub fn exact(problem: &Problem) -> Self {
        let unit = 1024.0;
        Self { unit, at_op: problem.ops().map(|(_, op)| (op.frequency * unit) as i64).collect() }
    }

    /// Any frequencies, and nothing is free.
    pub fn rounded(problem: &Problem) -> Self {
        let total: f64 = problem.ops().map(|(_, op)| op.frequency).sum();
        let unit = TOTAL / total.max(1.0);
        let weight = |frequency: f64| ((frequency * unit).round() as i64).max(1);
        Self { unit, at_op: problem.ops().map(|(_, op)| weight(op.frequency)).collect() }
    }

    pub(super) fn at(&self, op: OpId) -> i64 {
        self.at_op[op]
    }
}
