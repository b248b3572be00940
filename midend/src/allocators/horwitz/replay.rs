//! Plays a block once more with the evictions that the search chose, and writes down its loads and
//! stores.

use super::look_ahead::LookAhead;
use super::{Attempt, Moment};
use crate::allocators::toolkit::plan::Plan;
use crate::regalloc::Log;
use crate::tac::{Block, Var};
use crate::trace::{Configuration, Eviction};

pub(super) fn replay(
    attempt: Attempt,
    block: Block,
    mut held: Configuration<Var>,
    look_ahead: &LookAhead,
    evictions: &[Eviction<Var, Moment>],
    plan: &mut Plan,
    log: &mut Log,
) {
    let problem = attempt.problem;
    let mut evictions = evictions.iter().peekable();
    for (id, op) in problem.ops_in(block) {
        let plan = &mut plan.ops[id];
        let mut next_victim = |moment: Moment| {
            let victim = evictions.next_if(|eviction| eviction.step == moment)?.victim;
            let name = &problem.variable(victim).name;
            log.note_about(victim, id, || {
                format!("evict {name}: no other choice costs less in this block")
            });
            Some(victim)
        };

        // The operands come in, and others make room for them.
        for var in attempt.operands(op) {
            if held.insert(var, false) {
                plan.loads.push(var);
            }
        }
        while let Some(victim) = next_victim(Moment::Operands(id)) {
            if held.remove(victim) {
                plan.stores.push(victim);
            }
            plan.evictions.push(victim);
        }

        // More make room for the result, or for a call. Finished values go without a store.
        while let Some(victim) = next_victim(Moment::Result(id)) {
            if op.def == Some(victim) {
                (plan.stores_result, plan.releases_result) = (true, true);
                continue;
            }
            if held.remove(victim) {
                plan.stores.push(victim);
            }
            plan.released.push(victim);
        }
        for var in look_ahead.finished_by(problem, id) {
            if held.contains(var) {
                held.remove(var);
                plan.released.push(var);
            }
        }

        // The result is stored at once if it ever must be, and stays if the block uses it.
        if let Some(def) = op.def {
            let future = look_ahead.after(id, def);
            plan.stores_result |= future.must_reach_memory;
            plan.releases_result |= !future.is_used();
            if !plan.releases_result {
                held.insert(def, !plan.stores_result);
            }
        }
    }
    assert!(evictions.next().is_none(), "every eviction is at an op of the block");
}
