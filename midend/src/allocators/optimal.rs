//! `optimal`: the least traffic that the profiled run can have, with a proof.
//!
//! The spilling model (Appel and George, PLDI 2001) is solved part by part. Pricing, as in
//! `mincut`, gives a solution and a lower bound, and often those meet. Where they do not, the
//! part becomes an integer linear program for `microlp`. Registers are then assigned with moves
//! alone, so the model's cost is exactly what the machine counts.
//!
//! Cost: exponential at worst, so a budget bounds the work on each part.

use super::mincut::{Effort, Repair, explain_plan, solve_part};
use crate::allocators::model::{Flags, Model, NEVER, Part, Solution, Weights};
use crate::allocators::toolkit::assign::assign_registers;
use crate::regalloc::{Allocation, Allocator, AllocatorError, Bound, Log, Problem};
use microlp::{ComparisonOp, OptimizationDirection, SolutionStatus, SolveOptions, Variable};

const PRICING_ROUNDS: usize = 300;
/// How many nodes of branch and bound cost about as much as solving the root.
const NODES_PER_ROOT: u64 = 50;

pub struct Optimal {
    budget: u64,
}

impl Optimal {
    pub const DEFAULT_BUDGET: u64 = 2000;

    /// A linear program of n thousand variables and constraints is charged n² units of the
    /// budget, and a fiftieth of that for each node of branch and bound.
    pub fn with_budget(budget: u64) -> Self {
        Self { budget }
    }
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
        if !problem.is_measured() {
            return Err("`optimal` needs a profile".into());
        }
        let problem = &problem.coalesced();
        let weights = Weights::exact(problem);
        let unit = weights.unit as i64;
        let model = Model::new(problem, &weights);
        let solution = model.program.solve(model.program.solve_unconstrained(), |part| {
            // Traffic is a whole number, so a gap of less than one access is none.
            let effort =
                Effort { rounds: PRICING_ROUNDS, relative_gap: 0.0, absolute_gap: unit - 1 };
            let mut best = solve_part(part, effort);
            if best.cost - best.lower_bound >= unit {
                solve_exactly(part, unit as f64, self.budget, &mut best);
            }
            best.lower_bound = best.cost - (best.cost - best.lower_bound) / unit * unit;
            best
        });

        let (predicted, least) =
            ((solution.cost / unit) as u64, (solution.lower_bound / unit) as u64);
        let gap = predicted - least;
        log.note(None, || match gap {
            0 => format!("{predicted} loads and stores, proven least"),
            _ => format!(
                "{predicted} loads and stores; the budget ran out with a lower bound of {least}"
            ),
        });
        let plan = model.plan(&solution.flags);
        explain_plan(problem, &plan, log);
        let mut allocation = assign_registers(problem, &plan);
        allocation.bound = Some(Bound { predicted, least });
        Ok(allocation)
    }
}

/// Improves `best`'s flags and bound as far as the budget allows.
fn solve_exactly(part: &Part, unit: f64, budget: u64, best: &mut Solution) {
    let size = (part.rows_of.len() + 2 * part.objective.pairs.len() + part.rows.len()) as u64;
    let root_cost = (size * size).div_ceil(1_000_000);
    let Some(left) = budget.checked_sub(root_cost) else { return };
    let (program, variables) = linear_program(part, unit);
    let mut options = SolveOptions::default();
    options.node_limit = Some(left.saturating_mul(NODES_PER_ROOT) / root_cost);
    let hint = |(&variable, &flag): (&Variable, &bool)| (variable, f64::from(u8::from(flag)));
    options.warm_start = Some(variables.iter().zip(best.flags.values()).map(hint).collect());
    // A numerical failure proves nothing, and leaves the bound from pricing.
    let Ok(outcome) = program.solve_with(options) else { return };

    if let Some(bound) = outcome.stats().best_bound {
        let rounding_margin = 1e-6 + 1e-9 * bound.abs();
        best.lower_bound = best.lower_bound.max(((bound - rounding_margin).ceil() * unit) as i64);
    }
    if let Some(solution) = outcome.solution() {
        let relaxed: Flags = variables.iter().map(|&it| solution.var_value(it) > 0.5).collect();
        // The flags that cover no row were left fractional; a cut settles them.
        let mut repair = Repair::new(part);
        best.keep_if_cheaper(part, repair.run(&relaxed, &vec![0; relaxed.len()].into()));
        if solution.status() == SolutionStatus::Optimal {
            best.lower_bound = best.lower_bound.max((solution.objective().round() * unit) as i64);
        }
    }
    best.lower_bound = best.lower_bound.min(best.cost);
}

/// The program, and its variable for each of the part's flags.
fn linear_program(part: &Part, unit: f64) -> (microlp::Problem, Vec<Variable>) {
    let mut program = microlp::Problem::new(OptimizationDirection::Minimize);
    let mut rows = vec![Vec::new(); part.rows.len()];
    let mut flags = Vec::new();
    for (&cost, covers) in part.objective.costs.values().zip(part.rows_of.values()) {
        let cost = cost as f64 / unit;
        let flag = if covers.is_empty() {
            program.add_var(cost, (0.0, 1.0))
        } else {
            program.add_binary_var(cost)
        };
        rows[covers.start.as_u32() as usize..covers.end.as_u32() as usize]
            .iter_mut()
            .for_each(|row| row.push((flag, 1.0)));
        flags.push(flag);
    }
    for pair in &part.objective.pairs {
        let mut terms = vec![
            (flags[pair.set.as_u32() as usize], 1.0),
            (flags[pair.unset.as_u32() as usize], -1.0),
        ];
        if pair.weight != NEVER {
            terms.push((program.add_var(pair.weight as f64 / unit, (0.0, 1.0)), -1.0));
        }
        program.add_constraint(&terms[..], ComparisonOp::Le, 0.0);
    }
    for (terms, row) in rows.iter().zip(part.rows.values()) {
        program.add_constraint(&terms[..], ComparisonOp::Le, row.capacity as f64);
    }
    (program, flags)
}
