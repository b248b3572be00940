//! The Lagrangian relaxation of a part: each row's limit is dropped, and every flag in the row pays
//! the row's multiplier instead.

use crate::allocators::model::{Flag, Flags, MinCut, Part, Row};
use crate::support::{PrefixSums, coverage};
use cranelift_entity::PrimaryMap;

/// For each row, the price of one register there. None is negative.
pub(crate) type Multipliers = PrimaryMap<Row, i64>;

/// The solution of the relaxation at the latest multipliers.
pub(crate) struct Relaxation<'a> {
    part: &'a Part,
    cut: MinCut,
    /// For each flag, the sum of the multipliers of its rows.
    penalties: PrimaryMap<Flag, i64>,
    subgradient: PrimaryMap<Row, i64>,
    lower_bound: i64,
}

impl<'a> Relaxation<'a> {
    /// With every multiplier at zero.
    pub fn new(part: &'a Part) -> Self {
        let mut cut = MinCut::new(&part.objective);
        cut.solve(part.objective.flags());
        let penalties = vec![0; part.rows_of.len()].into();
        let mut relaxation =
            Self { part, cut, penalties, subgradient: PrimaryMap::new(), lower_bound: 0 };
        relaxation.solve(&vec![0; part.rows.len()].into());
        relaxation
    }

    pub fn solve(&mut self, multipliers: &Multipliers) {
        let part = self.part;
        assert!(multipliers.values().all(|&it| it >= 0), "a negative multiplier gives no bound");

        // Each subproblem is a cut of its own, and needs solving only if its penalties changed.
        let sums = PrefixSums::new(multipliers.values().copied());
        for subproblem in &part.subproblems {
            let mut has_changed = false;
            for flag in subproblem.flags {
                self.penalties[flag] = sums.over(part.rows_of[flag]);
                has_changed |= self.cut.set_penalty(flag, self.penalties[flag]);
            }
            if has_changed {
                self.cut.solve(subproblem.flags);
            }
        }

        // How far each row is over its limit.
        let flags = self.cut.flags();
        let chosen = part.objective.flags().filter(|&flag| flags[flag]);
        self.subgradient = coverage(part.rows.len(), chosen.map(|flag| part.rows_of[flag]));
        for (row, limit) in &part.rows {
            self.subgradient[row] -= limit.capacity as i64;
        }

        // The Lagrangian is the objective plus each multiplier times its row's excess. A solution
        // that fits has no positive excess, so it costs at least its Lagrangian, and these flags
        // have the least Lagrangian of all.
        let excesses = part.rows.keys().map(|row| multipliers[row] * self.subgradient[row]);
        self.lower_bound = part.objective.value(flags) + excesses.sum::<i64>();
    }

    /// They may not fit the registers.
    pub fn flags(&self) -> &Flags {
        self.cut.flags()
    }

    pub fn penalties(&self) -> &PrimaryMap<Flag, i64> {
        &self.penalties
    }

    /// For each row, its true flags less its capacity.
    pub fn subgradient(&self) -> &PrimaryMap<Row, i64> {
        &self.subgradient
    }

    /// No solution that fits costs less.
    pub fn lower_bound(&self) -> i64 {
        self.lower_bound
    }

    pub fn fits(&self) -> bool {
        self.subgradient.values().all(|&excess| excess <= 0)
    }
}
