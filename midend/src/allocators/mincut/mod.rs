//! `mincut`: solves the spilling model nearly exactly, by putting a price on registers.
//!
//! Each crowded point charges rent for a register (a Lagrangian relaxation). At given prices, the
//! variables no longer compete, and each one's best loads and stores are a minimum cut. Prices
//! rise where too many want a register and fall where some stand empty. Every few rounds, a repair
//! turns the variables' wishes into a solution that fits; the best one is kept.
//!
//! Cost: a fixed number of rounds, each about linear in the size of the function.

mod explain;
mod pricing;
mod repair;

pub(super) use explain::explain_plan;
pub(super) use pricing::{Effort, Solution, solve};
pub(super) use repair::Repair;

use crate::allocators::model::{Model, Weights};
use crate::allocators::toolkit::assign::assign_registers;
use crate::regalloc::{Allocation, Allocator, AllocatorError, Log, Problem};

const EFFORT: Effort = Effort { rounds: 60, relative_gap: 0.002, absolute_gap: 0 };

pub struct Mincut;

impl Allocator for Mincut {
    fn name(&self) -> &str {
        "mincut"
    }

    fn description(&self) -> &str {
        "prices registers, then one minimum cut per variable; close to optimal"
    }

    fn allocate(&self, problem: &Problem, log: &mut Log) -> Result<Allocation, AllocatorError> {
        let problem = &problem.coalesced();
        let weights = Weights::rounded(problem);
        let (mut model, parts) = Model::new(problem, weights);
        let unavoidable = model.cost();
        let mut gap = 0;
        for part in &parts {
            let solution = solve(part, EFFORT);
            model.settle(part, &solution.flags);
            gap += solution.energy - solution.bound;
        }
        let cost = |weight: i64| weight as f64 / weights.unit;
        log.note(None, || {
            let rows: usize = parts.iter().map(|part| part.rows.len()).sum();
            let (unavoidable, found, least) = (cost(unavoidable), cost(model.cost()), cost(model.cost() - gap));
            format!(
                "with registers to spare, traffic would be {unavoidable:.2}; they run short at {rows} points, \
                 which makes it {found:.2}; the prices prove that at least {least:.2} is needed"
            )
        });
        let plan = model.plan();
        explain_plan(problem, &plan, log);
        Ok(assign_registers(problem, &plan))
    }
}
