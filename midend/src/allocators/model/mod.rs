//! Spilling as an integer program, which `mincut` and `optimal` solve. It follows Appel and George
//! (PLDI 2001); docs/model.md states it in full, with a worked example.
//!
//! Each stretch of a variable's life has two flags: *resident* (in a register) and *stale*
//! (memory is out of date, which implies resident). A load is resident rising, a store is stale
//! falling, and each costs its frequency. At each point, the residents must fit the registers.
//!
//! - `stretches` writes a function as such a program, and `to_plan` reads a solution back.
//! - Without the limits on registers, the program is a minimum cut ([`MinCut`]).
//! - `binding_points` finds the limits that matter, and `parts` splits the program along them.
//! - `ties` settles the code that a profile never saw run.

mod binding_points;
mod cheap_spots;
mod parts;
mod program;
mod stretches;
mod ties;
mod to_plan;
mod weights;

#[cfg(test)]
pub(super) mod testing;

pub(super) use crate::support::{Flag, Flags, MinCut, NEVER};
pub(super) use parts::{Part, Row, Subproblem, SubproblemId};
pub(super) use program::Solution;
pub(super) use stretches::Model;
pub(super) use ties::break_ties;
pub(super) use weights::Weights;

use super::toolkit::plan::Plan;
use crate::regalloc::Problem;
use crate::tac::Var;
use program::{Limit, Point};

/// The cheapest loads and stores for the chosen variables, were there any number of registers and
/// did every call clobber them all.
pub(super) fn plan_around_calls(problem: &Problem, includes: &dyn Fn(Var) -> bool) -> Plan {
    let mut model = Model::of_some(problem, &Weights::rounded(problem), includes);
    for limit in model.program.limits.values_mut() {
        *limit = Limit::NONE;
    }
    for (id, _) in problem.ops().filter(|(_, op)| op.is_call()) {
        model.program.limits[Point::writing(id)].capacity = 0;
    }
    model.plan(&model.program.solve_unconstrained())
}
