//! `regalloc2`: Cranelift's backtracking allocator, the real crate, behind quadc's trait.
//!
//! It gets what Cranelift would give it: SSA form with copies folded away, loops laid out
//! contiguously so that it sees their true depth, fixed registers at calls, and a prologue that
//! saves the callee-saved registers it touches. Statics are loaded and stored as for `color`.
//! regalloc2 would spill a static to a slot although it has a home, so such a range is also
//! tried in its home, and the cheaper result wins.

mod function;
mod ssa;

use crate::allocators::model::Model;
use crate::allocators::toolkit::virtual_code::{RangeId, VirtualCode};
use crate::regalloc::{Allocation, Allocator, AllocatorError, Log, Problem, Role};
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
        let has_home = |var| problem.has_home(var);
        let is_callee_saved = |var| matches!(problem.variable(var).role, Role::CalleeSaved(_));
        let plan = Model::around_calls(problem, &has_home);
        let mut code = VirtualCode::new(problem, &plan, &has_home, &is_callee_saved);

        let (mut best, mut spilled) = attempt(&code, log)?;
        for _ in 1..MAX_ATTEMPTS {
            spilled.retain(|&range| {
                has_home(code.ranges[range].var) && !code.ranges[range].is_spill_temporary
            });
            if spilled.is_empty() {
                break;
            }
            code.spill(|range| spilled.binary_search(&range).is_ok());
            let mut other_log = log.fresh();
            let other;
            (other, spilled) = attempt(&code, &mut other_log)?;
            if other.cost(problem) < best.cost(problem) {
                other_log.note(None, || {
                    "the statics that it spilled at first stay in their homes".into()
                });
                (best, *log) = (other, other_log);
            }
        }
        Ok(best)
    }
}

/// Also gives the ranges that spent time in a slot, sorted.
fn attempt(
    code: &VirtualCode,
    log: &mut Log,
) -> Result<(Allocation, Vec<RangeId>), AllocatorError> {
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
            "regalloc2 used {} slots and made {} edits",
            output.num_spillslots,
            output.edits.len()
        )
    });
    Ok((adapter.read_back(&output), spilled))
}
