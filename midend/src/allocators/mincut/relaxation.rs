//! The Lagrangian relaxation of a part: each row's limit is dropped, and every flag in the row pays
//! the row's multiplier instead.

use super::cuts::Cuts;
use crate::allocators::model::{Flag, Flags, NEVER, Part, Row, Subproblem};
use crate::support::{PrefixSums, coverage};
use cranelift_entity::{PrimaryMap, SecondaryMap};

/// For each row, what a flag pays for taking a register there. None is negative.
pub(crate) type Multipliers = PrimaryMap<Row, i64>;

/// The solution of the relaxation at the latest multipliers.
pub(crate) struct Relaxation<'a> {
    part: &'a Part,
    cuts: Cuts<'a>,
    flags: Flags,
    /// For each flag, the sum of the multipliers of its rows.
    penalties: PrimaryMap<Flag, i64>,
    subgradient: PrimaryMap<Row, i64>,
    lower_bound: i64,
}

impl<'a> Relaxation<'a> {
    /// With every multiplier at zero.
    pub fn new(part: &'a Part) -> Self {
        let mut relaxation = Self {
            part,
            cuts: Cuts::new(part),
            flags: part.objective.all_false(),
            penalties: vec![0; part.rows_of.len()].into(),
            subgradient: PrimaryMap::new(),
            lower_bound: 0,
        };
        relaxation.solve(&vec![0; part.rows.len()].into());
        relaxation
    }

    pub fn solve(&mut self, multipliers: &Multipliers) {
        self.solve_with_fixed(multipliers, &SecondaryMap::new());
    }

    /// Among the flags that have the `fixed` values. Only flags that are in a row may be fixed.
    pub fn solve_with_fixed(
        &mut self,
        multipliers: &Multipliers,
        fixed: &SecondaryMap<Flag, Option<bool>>,
    ) {
        let part = self.part;
        assert!(multipliers.values().all(|&it| it >= 0), "a negative multiplier gives no bound");

        // Each subproblem is a cut of its own.
        let sums = PrefixSums::new(multipliers.values().copied());
        let mut value = 0;
        for (id, subproblem) in &part.subproblems {
            for flag in subproblem.flags {
                self.penalties[flag] = sums.over(part.rows_of[flag]);
            }
            let choice = self.cuts.solve(id, |flag| match fixed[flag] {
                None => self.penalties[flag],
                Some(false) => decisive_penalty(part, subproblem),
                Some(true) => -decisive_penalty(part, subproblem),
            });
            subproblem.flags.of_mut(&mut self.flags).copy_from_slice(choice.flags);
            value += choice.value;
        }

        // How far each row is over its limit.
        let flags = &self.flags;
        let is_obeyed =
            |(flag, value): (Flag, &Option<bool>)| value.is_none_or(|it| flags[flag] == it);
        assert!(fixed.iter().all(is_obeyed), "a decisive penalty decides");
        let chosen = part.objective.flags().filter(|&flag| flags[flag]);
        self.subgradient = coverage(part.rows.len(), chosen.map(|flag| part.rows_of[flag]));
        for (row, limit) in &part.rows {
            self.subgradient[row] -= limit.capacity as i64;
        }

        // The Lagrangian is the objective plus each multiplier times its row's excess. A solution
        // that fits has no positive excess, so it costs at least its Lagrangian, and these flags
        // have the least Lagrangian of all.
        let mut lagrangian = i128::from(value);
        for (row, &multiplier) in multipliers {
            lagrangian += i128::from(multiplier) * i128::from(self.subgradient[row]);
        }
        // No solution costs anywhere near `NEVER`, or saves that much.
        self.lower_bound = lagrangian.clamp((-NEVER).into(), NEVER.into()) as i64;
    }

    /// They may not fit the registers.
    pub fn flags(&self) -> &Flags {
        &self.flags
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

/// More than changing one flag can gain or lose: all of the subproblem's terms together. Pairs that
/// may never be paid are left out. Each leads from a stale flag to a resident one, so it can force
/// only a flag that is in no row, and that pays no multiplier.
fn decisive_penalty(part: &Part, subproblem: &Subproblem) -> i64 {
    let costs = subproblem.flags.of(&part.objective.costs).iter().map(|cost| cost.abs());
    let pairs = part.pairs_of(subproblem).iter().map(|pair| pair.weight).filter(|&it| it != NEVER);
    costs.chain(pairs).sum::<i64>() + 1
}
