//! Branch and bound on the flags of one part.
//!
//! A node fixes some flags. Its linear program suggests a solution, and a flag to branch on. The
//! node is closed only when the Lagrangian relaxation shows, in whole numbers, that nothing below
//! it beats the best solution so far.

use super::linear_programs::{Fixed, Fractional, best_multipliers};
use super::round_up;
use crate::allocators::mincut::{Multipliers, Relaxation, Repair};
use crate::allocators::model::{Flag, Flags, Part, Solution};
use crate::support::coverage;

/// Solving a linear program again with one more flag fixed costs about this share of the first time.
const NODES_PER_ROOT: u64 = 50;
/// What a further dual is charged, in nodes.
const NODES_PER_DUAL: u64 = 10;

/// Improves `best` and its bound as far as the budget allows. `unit` is the weight of one access.
///
/// A part with n thousand variables and constraints is charged n² of the budget for its root, a
/// fiftieth of that for each further node, and a fifth for each further dual.
pub(super) fn branch_and_bound(part: &Part, unit: i64, budget: u64, best: &mut Solution) {
    let size = (part.rows_of.len() + 2 * part.objective.pairs.len() + part.rows.len()) as u64;
    let root_cost = (size * size).div_ceil(1_000_000);
    let Some(left) = budget.checked_sub(root_cost) else { return };
    let mut search = Search {
        part,
        unit,
        nodes_left: left.saturating_mul(NODES_PER_ROOT) / root_cost,
        relaxation: Relaxation::new(part),
        repair: Repair::new(part),
        open: Vec::new(),
        best,
    };

    let root = Node { fixed: Fixed::new(), lower_bound: search.best.lower_bound };
    search.visit(root, Fractional::solve(part, unit as f64));
    while search.nodes_left > 0
        && let Some(Branch { node, parent, flag, value }) = search.open.pop()
    {
        if node.lower_bound < search.best.cost {
            search.nodes_left -= 1;
            search.visit(node, parent.and_then(|parent| parent.with_fixed(flag, value)));
        }
    }

    // Any cheaper solution lies below a node that is still open.
    let open_bounds = search.open.iter().map(|branch| branch.node.lower_bound);
    search.best.lower_bound = open_bounds.fold(search.best.cost, i64::min);
}

struct Node {
    fixed: Fixed,
    /// Proven for every solution that has the fixed values.
    lower_bound: i64,
}

/// A node that has yet to be visited: its parent's solution, and the one flag that it adds.
struct Branch {
    node: Node,
    parent: Option<Fractional>,
    flag: Flag,
    value: bool,
}

struct Search<'a> {
    part: &'a Part,
    unit: i64,
    nodes_left: u64,
    relaxation: Relaxation<'a>,
    repair: Repair<'a>,
    /// Depth first.
    open: Vec<Branch>,
    best: &'a mut Solution,
}

impl Search<'_> {
    /// Without a fractional solution the search is slow, but as sound as with one.
    fn visit(&mut self, mut node: Node, fractional: Option<Fractional>) {
        if self.overfills_a_row(&node.fixed) {
            return;
        }
        let Some(flag) = self.flag_to_branch_on(&node.fixed, fractional.as_ref()) else {
            return self.solve_leaf(&node.fixed);
        };
        if let Some(fractional) = &fractional {
            self.round(fractional);
        }

        // A dual is dear. Solve one for the root, whose bound is reported, and where it is likely
        // to close the node.
        let is_root = node.fixed.values().all(Option::is_none);
        let one_better = (self.best.cost - self.unit) as f64;
        if is_root || fractional.as_ref().is_none_or(|it| it.cost() > one_better) {
            if !is_root {
                self.nodes_left = self.nodes_left.saturating_sub(NODES_PER_DUAL);
            }
            node.lower_bound = node.lower_bound.max(self.prove_bound(&node.fixed));
        }
        if node.lower_bound >= self.best.cost {
            return;
        }

        // The value that the fraction is nearer to goes on top.
        let nearer = fractional.as_ref().is_some_and(|it| it.value(flag) > 0.5);
        for value in [!nearer, nearer] {
            let mut fixed = node.fixed.clone();
            fixed[flag] = Some(value);
            let child = Node { fixed, lower_bound: node.lower_bound };
            self.open.push(Branch { node: child, parent: fractional.clone(), flag, value });
        }
    }

    /// Flags that are not fixed can always be false, so this is the only way to have no solution.
    fn overfills_a_row(&self, fixed: &Fixed) -> bool {
        let set = self.part.objective.flags().filter(|&flag| fixed[flag] == Some(true));
        let taken = coverage(self.part.rows.len(), set.map(|flag| self.part.rows_of[flag]));
        self.part.rows.iter().any(|(row, limit)| taken[row] as usize > limit.capacity)
    }

    /// Of the free flags that are in a row, the one with most at stake: far from a whole number, and
    /// in rows that run often.
    fn flag_to_branch_on(&self, fixed: &Fixed, fractional: Option<&Fractional>) -> Option<Flag> {
        let stake = |flag: Flag| {
            let doubt = fractional.map_or(0.5, |it| it.value(flag).min(1.0 - it.value(flag)));
            let weight: i64 = self.part.rows_of[flag].map(|row| self.part.rows[row].weight).sum();
            doubt * (weight + 1) as f64
        };
        let in_rows = self.part.objective.flags().filter(|&it| !self.part.rows_of[it].is_empty());
        in_rows.filter(|&flag| fixed[flag].is_none()).max_by(|&a, &b| stake(a).total_cmp(&stake(b)))
    }

    /// With every flag of every row fixed, the rows are settled, and a cut finds the best of the rest.
    fn solve_leaf(&mut self, fixed: &Fixed) {
        self.relaxation.solve_with_fixed(&self.zero_multipliers(), fixed);
        assert!(self.relaxation.fits(), "the cut keeps to the fixed values, and those fit");
        self.best.keep_if_cheaper(self.part, self.relaxation.flags());
    }

    fn round(&mut self, fractional: &Fractional) {
        let flags = self.part.objective.flags();
        let rounded: Flags = flags.map(|flag| fractional.value(flag) > 0.5).collect();
        let no_penalties = flags.map(|_| 0).collect();
        self.best.keep_if_cheaper(self.part, self.repair.run(&rounded, &no_penalties));
    }

    fn prove_bound(&mut self, fixed: &Fixed) -> i64 {
        let multipliers = best_multipliers(self.part, fixed, self.unit as f64);
        self.relaxation
            .solve_with_fixed(&multipliers.unwrap_or_else(|| self.zero_multipliers()), fixed);
        round_up(self.relaxation.lower_bound(), self.unit)
    }

    fn zero_multipliers(&self) -> Multipliers {
        self.part.rows.keys().map(|_| 0).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::allocators::model::testing::random_program;

    /// The search starts from nothing here, so it has to find the optimum as well as prove it.
    #[test]
    fn it_finds_and_proves_the_optimum_for_any_mix_of_weights() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut needed_branching = 0;
        for case in 0..4500 {
            let scales: &[i64] =
                [&[1][..], &[1, 1_000_000_000], &[1, 1000, 1 << 30, 1 << 40]][case % 3];
            let unit = [1, 64][case % 2];
            let program = random_program(&mut rng, scales, unit);
            let least = program.least_by_trying_all();
            let solve_with = |budget| {
                program.solve(program.solve_unconstrained(), |part| {
                    let lower_bound = Relaxation::new(part).lower_bound();
                    let mut best =
                        Solution { flags: part.objective.all_false(), cost: 0, lower_bound };
                    branch_and_bound(part, unit, budget, &mut best);
                    best
                })
            };
            let (whole, root_only) = (solve_with(1000), solve_with(1));
            assert_eq!([whole.cost, whole.lower_bound], [least; 2], "case {case}");
            assert!((root_only.lower_bound..=root_only.cost).contains(&least), "case {case}");
            needed_branching += usize::from(root_only.lower_bound < root_only.cost);
        }
        assert!(needed_branching >= 10, "only {needed_branching} cases were hard");
    }
}
