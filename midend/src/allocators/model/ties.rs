//! Code that never ran costs nothing by a profile, so its cheapest solution is any at all. People
//! still read that code. This makes it as good as estimated frequencies can, and never raises the
//! count of the profiled run.
//!
//! The flags that are true stay true, and a second program of the same form decides on the rest.
//! Setting a flag can add a load or a store only through a pair, and pairs in code that ran may not
//! be paid, so the count cannot rise.

use super::parts::Part;
use super::program::{IntegerProgram, Solution};
use super::stretches::Model;
use super::weights::Weights;
use crate::regalloc::Problem;
use crate::support::{Flags, NEVER, coverage};

/// `flags` solve the problem's model under its profile. This may set more of them.
pub(crate) fn break_ties(
    problem: &Problem,
    flags: &mut Flags,
    solve_part: impl FnMut(&Part) -> Solution,
) {
    if problem.ops().all(|(_, op)| op.frequency > 0.0) {
        return;
    }
    let mut program = Model::new(problem, &Weights::for_ties(problem)).program;
    assert_eq!(program.spans.len(), flags.len(), "weights do not change what the flags mean");
    take_as_given(&mut program, flags);
    let more = program.solve(program.solve_unconstrained(), solve_part).flags;
    for (flag, is_set) in flags.iter_mut() {
        *is_set |= more[flag];
    }
}

/// Leaves the program that remains once the `given` flags are true. They themselves end with no
/// cost and no pair, so a cut leaves them false, and they take no register a second time.
fn take_as_given(program: &mut IntegerProgram, given: &Flags) {
    let spans = program.spans.iter().filter(|&(flag, _)| given[flag]).map(|(_, &span)| span);
    for (point, &taken) in &coverage(program.limits.len(), spans) {
        program.limits[point].capacity -= taken as usize;
    }

    let objective = &mut program.objective;
    for pair in &objective.pairs {
        // This pair is being paid, and setting its other flag would save that.
        if given[pair.set] && !given[pair.unset] && pair.weight != NEVER {
            objective.costs[pair.unset] -= pair.weight;
        }
    }
    objective.pairs.retain(|pair| !given[pair.set] && !given[pair.unset]);
    for (flag, cost) in objective.costs.iter_mut() {
        if given[flag] {
            *cost = 0;
        }
    }
}
