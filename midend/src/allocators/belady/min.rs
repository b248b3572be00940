//! Belady's MIN on one block: the paper's `minAlgorithm` and `limit`.

use super::next_use::{Distance, FAR, NEVER, NextUse, Upcoming};
use crate::allocators::toolkit::plan::Plan;
use crate::counted;
use crate::regalloc::{Log, Op, OpId, Problem};
use crate::tac::{Block, Var};

/// Plans the block, which starts with `entry` in registers, and gives those that it ends with.
pub(super) fn min_algorithm(
    problem: &Problem,
    block: Block,
    entry: Vec<NextUse>,
    upcoming: Vec<Upcoming>,
    plan: &mut Plan,
    log: &mut Log,
) -> Vec<Var> {
    plan.entry[block] = entry.iter().map(|it| it.var).collect();
    let idle = |NextUse { var, distance }| Resident { var, next_use: distance, is_idle: true };
    let mut min =
        Min { problem, block, plan, log, residents: entry.into_iter().map(idle).collect() };
    for ((id, op), upcoming) in problem.ops_in(block).zip(&upcoming) {
        min.step(id, op, upcoming);
    }
    min.residents.iter().map(|resident| resident.var).collect()
}

#[derive(Clone, Copy)]
struct Resident {
    var: Var,
    next_use: Distance,
    /// Whether this block has yet to use it.
    is_idle: bool,
}

struct Min<'a> {
    problem: &'a Problem,
    block: Block,
    plan: &'a mut Plan,
    log: &'a mut Log,
    /// The paper's W.
    residents: Vec<Resident>,
}

impl Min<'_> {
    fn step(&mut self, id: OpId, op: &Op, upcoming: &Upcoming) {
        let problem = self.problem;
        let just_used = |var: Var| {
            let next = upcoming.iter().find(|it| it.var == var).expect("it is an operand");
            Resident { var, next_use: next.distance, is_idle: false }
        };

        // Reload the operands that are missing, and make room for them all.
        let is_missing = |&var: &Var| self.residents.iter().all(|resident| resident.var != var);
        let reloads: Vec<Var> = op.distinct_uses().filter(is_missing).collect();
        self.residents.retain(|resident| !op.uses.contains(&resident.var));
        let evicted = self.limit(id, problem.convention().k() - op.distinct_uses().count());
        self.plan.ops[id].evictions.extend(evicted);
        self.residents.extend(op.distinct_uses().map(just_used));

        // Store the statics that the op needs in their homes.
        for resident in &mut self.residents {
            if op.flushes.contains(&resident.var) {
                resident.is_idle = false;
                self.plan.ops[id].stores.push(resident.var);
            }
        }

        // Drop what dies, and make room for the result. A call's is in a register that it clobbers.
        self.residents.retain(|resident| self.plan.survives(problem, id, resident.var));
        let for_result = usize::from(op.def.is_some() && !op.is_call());
        let released = self.limit(id, problem.preserved_by(op).len() - for_result);
        if let Some(def) = op.def.filter(|_| self.plan.keeps_result(problem, id)) {
            self.residents.push(just_used(def));
        }

        // What has only just been loaded needs no store.
        let plan = &mut self.plan.ops[id];
        plan.released.extend(released);
        plan.stores.retain(|var| !reloads.contains(var));
        plan.loads.extend(reloads);
    }

    /// Evicts the furthest residents until `room` are left, and gives those evicted at this op.
    fn limit(&mut self, id: OpId, room: usize) -> Vec<Var> {
        let mut evicted = Vec::new();
        if self.residents.len() <= room {
            return evicted;
        }
        self.residents.sort_by_key(|resident| resident.next_use);
        for resident in self.residents.split_off(room) {
            self.log.note_about(resident.var, id, || reason(self.problem, id, resident));
            if resident.is_idle {
                // A value that the block never used need not have entered it in a register.
                self.plan.entry[self.block].retain(|&other| other != resident.var);
            } else {
                self.plan.ops[id].stores.push(resident.var);
                evicted.push(resident.var);
            }
        }
        evicted
    }
}

fn reason(problem: &Problem, id: OpId, evicted: Resident) -> String {
    let (op, name) = (problem.op(id), &problem.variable(evicted.var).name);
    let block = problem.block_name(op.origin.block);
    match evicted.next_use {
        NEVER => format!("evict {name}: it has no further use"),
        _ if op.is_call() => format!("evict {name}: no register is left that survives the call"),
        FAR.. => format!("evict {name}: its next use lies beyond a loop's exit or a call"),
        distance => format!(
            "evict {name}: its next use, {} from the start of {block}, is the furthest",
            counted(distance, "instruction")
        ),
    }
}
