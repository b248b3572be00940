//! `mincut`: solves the spilling model nearly exactly, by Lagrangian relaxation. docs/model.md has
//! the mathematics.
//!
//! The limits on registers move into the objective, each with a multiplier. The variables then no
//! longer compete, and each one's best loads and stores are a minimum cut (`relaxation`, `cuts`).
//! Subgradient steps raise the multipliers where too many values want a register, and lower them
//! where some stand empty (`subgradient`). Every few rounds, `repair` turns the relaxed solution
//! into one that fits, and the best of those is kept.
//!
//! Cost: a fixed number of rounds, each about linear in the size of the function.

mod cuts;
mod explain;
mod relaxation;
mod repair;
mod subgradient;

pub(super) use explain::{caveat_of_profile, explain_plan};
pub(super) use relaxation::{Multipliers, Relaxation};
pub(super) use repair::Repair;
pub(super) use subgradient::{Effort, solve_part};

use super::model::{Model, Weights, break_ties};
use super::toolkit::assign::assign_registers;
use crate::regalloc::{Allocation, Allocator, AllocatorError, Log, Problem};

pub(super) const EFFORT: Effort = Effort { rounds: 60, relative_gap: 0.002, absolute_gap: 0 };

pub struct Mincut;

impl Allocator for Mincut {
    fn name(&self) -> &str {
        "mincut"
    }

    fn description(&self) -> &str {
        "Lagrangian relaxation, with one minimum cut per variable; close to optimal"
    }

    fn allocate(&self, problem: &Problem, log: &mut Log) -> Result<Allocation, AllocatorError> {
        let problem = &problem.coalesced();
        let weights = Weights::exact(problem).unwrap_or_else(|| Weights::rounded(problem));
        let model = Model::new(problem, &weights);

        // Decide what is in a register where.
        let unconstrained = model.program.solve_unconstrained();
        let unavoidable = model.program.cost(&unconstrained);
        let mut binding_points = 0;
        let mut solution = model.program.solve(unconstrained, |part| {
            binding_points += part.rows.len();
            solve_part(part, EFFORT)
        });
        if problem.is_measured() {
            break_ties(problem, &mut solution.flags, |part| solve_part(part, EFFORT));
            solution.cost = model.program.cost(&solution.flags);
        }
        log.note(None, || {
            if let Some(caveat) = caveat_of_profile(problem) {
                return caveat.into();
            }
            let [unavoidable, found, least] =
                [unavoidable, solution.cost, solution.lower_bound].map(|it| it as f64 / weights.unit);
            let points = if binding_points == 1 { "point" } else { "points" };
            format!(
                "if variables did not compete, traffic would be {unavoidable:.2}; they do at \
                 {binding_points} {points}, which makes it {found:.2}; the relaxation's lower bound is \
                 {least:.2}"
            )
        });

        // Then decide in which.
        let plan = model.plan(&solution.flags);
        explain_plan(problem, &plan, log);
        Ok(assign_registers(problem, &plan))
    }
}
