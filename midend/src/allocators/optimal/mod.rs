//! `optimal`: the least traffic that the profiled run can have, with a proof.
//!
//! The spilling model (Appel and George, PLDI 2001) is solved part by part. Lagrangian relaxation,
//! as in `mincut`, gives a solution and a lower bound, and often those meet. Where they do not,
//! `branch_and_bound` closes the gap. Registers are then assigned with moves alone, so the model's
//! cost is exactly what the machine counts.
//!
//! Every lower bound is worked out in whole numbers, by minimum cuts. The linear programs, which
//! are solved in floating point, only suggest where to look, so no tolerance of theirs can make a
//! proof false.
//!
//! Cost: exponential at worst, so a budget bounds the work on each part.

mod branch_and_bound;
mod linear_programs;

use super::mincut::{self, Effort, caveat_of_profile, explain_plan};
use super::model::{Model, Part, Solution, Weights, break_ties};
use super::toolkit::assign::assign_registers;
use crate::regalloc::{Allocation, Allocator, AllocatorError, Bound, Log, Problem};
use branch_and_bound::branch_and_bound;

const SUBGRADIENT_ROUNDS: usize = 300;

pub struct Optimal {
    budget: u64,
}

impl Optimal {
    pub const DEFAULT_BUDGET: u64 = 2000;

    /// `branch_and_bound` says how the budget is spent.
    pub fn with_budget(budget: u64) -> Self {
        Self { budget }
    }

    /// `unit` is the weight of one access.
    fn solve_part(&self, part: &Part, unit: i64) -> Solution {
        // Traffic is a whole number, so a gap of less than one access is none.
        let effort =
            Effort { rounds: SUBGRADIENT_ROUNDS, relative_gap: 0.0, absolute_gap: unit - 1 };
        let mut best = mincut::solve_part(part, effort);
        best.lower_bound = round_up(best.lower_bound, unit);
        if best.lower_bound < best.cost {
            branch_and_bound(part, unit, self.budget, &mut best);
        }
        best
    }
}

/// Every solution's cost is a multiple of `unit`, so a lower bound holds when rounded up to one.
fn round_up(bound: i64, unit: i64) -> i64 {
    bound + (-bound).rem_euclid(unit)
}

impl Allocator for Optimal {
    fn name(&self) -> &str {
        "optimal"
    }

    fn description(&self) -> &str {
        "the proven least traffic for the profiled run (Appel and George)"
    }

    fn needs_profile(&self) -> bool {
        true
    }

    fn allocate(&self, problem: &Problem, log: &mut Log) -> Result<Allocation, AllocatorError> {
        if !problem.has_whole_frequencies() {
            return Err("`optimal` needs a profile".into());
        }
        let problem = &problem.coalesced();
        let weights =
            Weights::exact(problem).ok_or("its counts are too large to add up exactly")?;
        let unit = weights.unit as i64;
        let model = Model::new(problem, &weights);

        // Find the least traffic for the run, and then good code for what the run did not reach.
        let unconstrained = model.program.solve_unconstrained();
        let Solution { mut flags, cost, lower_bound } =
            model.program.solve(unconstrained, |part| self.solve_part(part, unit));
        break_ties(problem, &mut flags, |part| mincut::solve_part(part, mincut::EFFORT));
        let final_cost = model.program.cost(&flags);
        assert!((lower_bound..=cost).contains(&final_cost), "breaking ties adds no traffic");

        // The counts of a run that trapped are not those of its loads and stores.
        let predicted = (final_cost / unit) as u64;
        let least = if problem.is_measured_until_trap() { 0 } else { (lower_bound / unit) as u64 };
        let basis =
            if problem.is_measured() { "in the profiled run" } else { "by estimated frequency" };
        log.note(None, || match caveat_of_profile(problem) {
            Some(caveat) => caveat.into(),
            None if predicted == least => format!("traffic of {predicted} {basis}, proven least"),
            None => format!(
                "traffic of {predicted} {basis}; the budget ran out with a lower bound of {least}"
            ),
        });

        let plan = model.plan(&flags);
        explain_plan(problem, &plan, log);
        let mut allocation = assign_registers(problem, &plan);
        allocation.bound = Some(Bound { predicted, least });
        Ok(allocation)
    }
}
