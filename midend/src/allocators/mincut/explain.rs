//! Gives the reason for each spill in a plan: the call, or the other values, that it makes way for.

use crate::allocators::toolkit::plan::{Edge, Plan};
use crate::regalloc::{Log, OpId, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// How many ops ahead to look for a reason.
const REACH: usize = 2000;

/// Why the counts of the problem's profile say nothing about its code, if they do not.
pub(crate) fn caveat_of_profile(problem: &Problem) -> Option<&'static str> {
    if problem.is_measured_until_trap() {
        Some(
            "the profiling run trapped, so nothing is proven; where it did not get, the code follows estimated frequencies",
        )
    } else if problem.is_measured() && problem.frequency(Block::ENTRY) == 0.0 {
        Some(
            "the profiled run never calls this function, so its code follows estimated frequencies",
        )
    } else {
        None
    }
}

pub(crate) fn explain_plan(problem: &Problem, plan: &Plan, log: &mut Log) {
    if !log.is_recording() {
        return;
    }
    let explainer = Explainer { problem, full_sets: full_sets(problem, plan) };
    for block in problem.cfg().blocks() {
        let first = problem.first_op(block);
        for var in leaving_on_the_way_into(problem, plan, block) {
            log.note_about(var, first, || {
                explainer.reason(
                    var,
                    first,
                    &format!(" on the way into {}", problem.block_name(block)),
                )
            });
        }
        for at in problem.live_sets(block) {
            let planned = &plan.ops[at.id];
            let result = at.op.def.iter().filter(|_| planned.releases_result);
            let leaving = planned.evictions.iter().chain(&planned.released).chain(result);
            for &var in leaving.filter(|var| at.after().contains(var)) {
                log.note_about(var, at.id, || explainer.reason(var, at.id, ""));
            }
        }
    }
}

/// The live variables that are in a register on some way into the block, but not at its start.
fn leaving_on_the_way_into(problem: &Problem, plan: &Plan, block: Block) -> Vec<Var> {
    let mut arriving = plan.stores_on(Edge { from: None, to: block }).to_vec();
    for &from in problem.cfg().predecessors(block) {
        arriving.extend(plan.exit(problem, from));
    }
    let live = problem.live().blocks().live_in(block).iter().copied();
    live.filter(|var| arriving.contains(var) && !plan.entry[block].contains(var)).collect()
}

/// For each op: the sets of variables that fill all the registers, as it reads and as it writes.
fn full_sets(problem: &Problem, plan: &Plan) -> SecondaryMap<OpId, Vec<Vec<Var>>> {
    let mut sets = SecondaryMap::<OpId, Vec<Vec<Var>>>::new();
    for block in problem.cfg().blocks() {
        let mut resident = plan.entry[block].clone();
        for (id, op) in problem.ops_in(block) {
            resident.retain(|var| !plan.ops[id].evictions.contains(var));
            resident.extend(&plan.ops[id].loads);
            let reading = resident.clone();

            resident.retain(|&var| plan.survives(problem, id, var));
            let mut writing = resident.clone();
            writing.extend(op.def.filter(|_| !plan.writes_memory(problem, id)));
            resident.extend(op.def.filter(|_| plan.keeps_result(problem, id)));

            sets[id] = vec![reading, writing];
            sets[id].retain(|set| set.len() == problem.convention().k());
        }
    }
    sets
}

struct Explainer<'a> {
    problem: &'a Problem,
    full_sets: SecondaryMap<OpId, Vec<Vec<Var>>>,
}

impl Explainer<'_> {
    fn name(&self, var: Var) -> &str {
        &self.problem.variable(var).name
    }

    fn reason(&self, var: Var, start: OpId, place: &str) -> String {
        let obstacle = self.first_obstacle(var, start);
        let obstacle = obstacle.as_deref().unwrap_or("keeping it would save nothing");
        format!("{} leaves its register{place}: {obstacle}", self.name(var))
    }

    /// Follows the paths from `start` to the variable's next uses, nearest ops first.
    fn first_obstacle(&self, var: Var, start: OpId) -> Option<String> {
        let problem = self.problem;
        let (mut pending, mut seen) = (VecDeque::from([start]), FxHashSet::default());
        while let Some(id) = pending.pop_front()
            && seen.len() < REACH
        {
            let op = problem.op(id);
            let ends_the_path = id != start && (op.uses.contains(&var) || op.replaces(var));
            if !seen.insert(id) || ends_the_path {
                continue;
            }
            if let Some(obstacle) = self.obstacle_at(var, id) {
                return Some(obstacle);
            }
            let block = op.origin.block;
            if id != problem.last_op(block) {
                pending.push_back(OpId::new(id.index() + 1));
                continue;
            }
            for &to in problem.cfg().successors(block) {
                if problem.live().blocks().is_live_in(to, var) {
                    pending.push_back(problem.first_op(to));
                }
            }
        }
        None
    }

    /// What keeps the variable out of the registers at this op, if anything does.
    fn obstacle_at(&self, var: Var, id: OpId) -> Option<String> {
        let op = self.problem.op(id);
        let line = op.origin.position.line;
        if op.is_call() && op.def != Some(var) {
            return Some(format!("no register is left that survives the call at line {line}"));
        }
        let others = self.full_sets[id].iter().find(|set| !set.contains(&var))?;
        let names: Vec<&str> = others.iter().map(|&other| self.name(other)).collect();
        Some(format!("at line {line} the registers go to {}", names.join(", ")))
    }
}
