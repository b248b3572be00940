//! `regalloc2`: Cranelift's backtracking allocator, the real crate, behind quadc's trait.
//!
//! It gets what Cranelift would give it: SSA form with copies folded away, loops laid out
//! contiguously so that it sees their true depth, fixed registers at calls, and a prologue that
//! saves the callee-saved registers it touches. Statics are loaded and stored as for `color`.
//! regalloc2 would spill a static to a slot although it has a home, so such a range is also
//! tried in its home, and the cheaper result wins.

mod function;
mod ssa;

use crate::allocators::model::plan_around_calls;
use crate::allocators::toolkit::virtual_code::{RangeId, Treatment, VirtualCode};
use crate::counted;
use crate::regalloc::{Allocation, Allocator, AllocatorError, Log, Problem};
use function::Adapter;

const MAX_ATTEMPTS: usize = 3;

pub struct Regalloc2;

impl Allocator for Regalloc2 {
    fn name(&self) -> &str {
        "regalloc2"
    }

    fn description(&self) -> &str {
        "Cranelift's backtracking allocator"
    }

    fn allocate(&self, problem: &Problem, log: &mut Log) -> Result<Allocation, AllocatorError> {
        let problem = &problem.coalesced();
        // Like Cranelift, the adapter saves callee-saved registers itself, afterwards.
        let treatment = |var| match problem.variable(var) {
            variable if variable.is_entry_value() => Treatment::Ignored,
            _ if problem.has_home(var) => Treatment::Planned,
            _ => Treatment::InRegisters,
        };
        let plan = plan_around_calls(problem, &|var| problem.has_home(var));
        let mut code = VirtualCode::new(problem, &plan, &treatment);

        let Attempt { allocation: mut best, mut spilled } = attempt(&code, log)?;
        for _ in 1..MAX_ATTEMPTS {
            // Send the statics that it spilled to their homes instead, and let it try again.
            spilled.retain(|&range| {
                problem.has_home(code.ranges[range].var) && !code.ranges[range].is_spill_temporary
            });
            if spilled.is_empty() {
                break;
            }
            code.spill(&spilled);
            let mut other_log = log.fresh();
            let other = attempt(&code, &mut other_log)?;
            spilled = other.spilled;
            if other.allocation.cost(problem) < best.cost(problem) {
                other_log.note(None, || {
                    "the statics that it spilled at first stay in their homes".into()
                });
                (best, *log) = (other.allocation, other_log);
            }
        }
        Ok(best)
    }
}

struct Attempt {
    allocation: Allocation,
    /// The ranges that spent time in a slot, sorted.
    spilled: Vec<RangeId>,
}

fn attempt(code: &VirtualCode, log: &mut Log) -> Result<Attempt, AllocatorError> {
    let adapter = Adapter::new(code);
    let options = regalloc2::RegallocOptions::default();
    let output = regalloc2::run(&adapter, &adapter.machine(), &options)?;
    let in_slots = output.debug_locations.iter().filter(|(.., location)| location.is_stack());
    let mut spilled: Vec<RangeId> = in_slots.map(|&(label, ..)| RangeId::from_u32(label)).collect();
    spilled.sort_unstable();
    spilled.dedup();
    for &range in &spilled {
        let name = &code.problem.variable(code.ranges[range].var).name;
        log.note(None, || format!("regalloc2 keeps {name} in a slot for part of its life"));
    }
    log.note(None, || {
        format!(
            "regalloc2 used {} and made {}",
            counted(output.num_spillslots, "slot"),
            counted(output.edits.len(), "edit")
        )
    });
    Ok(Attempt { allocation: adapter.read_back(&output), spilled })
}
