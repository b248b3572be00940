//! Gives the reason for each spill in a plan: the call or the crowd that the value makes way for.

use crate::allocators::toolkit::plan::Plan;
use crate::regalloc::{Log, OpId, OpKind, Problem};
use crate::tac::Var;
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// How many ops ahead to look for a reason.
const REACH: usize = 2000;

pub(crate) fn explain_plan(problem: &Problem, plan: &Plan, log: &mut Log) {
    if !log.is_recording() {
        return;
    }
    let explainer = Explainer { problem, crowds: crowds(problem, plan) };
    for block in problem.cfg().blocks() {
        let mut live = problem.live().blocks().live_in(block).to_vec();
        let first = problem.first_op(block);
        let mut arriving: Vec<Var> = plan.stores_on_edge(None, block).to_vec();
        arriving.extend(
            problem.cfg().predecessors(block).iter().flat_map(|&from| plan.exit(problem, from)),
        );
        for &var in
            live.iter().filter(|var| arriving.contains(var) && !plan.entry[block].contains(var))
        {
            log.note(Some(first), || {
                explainer.reason(var, first, &format!(" on the way into {block}"))
            });
        }
        for (id, op) in problem.ops_in(block) {
            problem.live().advance(id, &mut live);
            let result = op.def.iter().filter(|_| plan.ops[id].releases_result);
            let leaving = plan.ops[id].evictions.iter().chain(&plan.ops[id].released).chain(result);
            for &var in leaving.filter(|var| live.contains(var)) {
                log.note(Some(id), || explainer.reason(var, id, ""));
            }
        }
    }
}

/// For each op: the sets of variables that fill all the registers there, before it or after.
fn crowds(problem: &Problem, plan: &Plan) -> SecondaryMap<OpId, Vec<Vec<Var>>> {
    let mut crowds = SecondaryMap::<OpId, Vec<Vec<Var>>>::new();
    for block in problem.cfg().blocks() {
        let mut resident = plan.entry[block].clone();
        for (id, op) in problem.ops_in(block) {
            resident.retain(|var| !plan.ops[id].evictions.contains(var));
            resident.extend(&plan.ops[id].loads);
            crowds[id].push(resident.clone());
            resident.retain(|&var| plan.survives(problem, id, var));
            crowds[id].push(
                resident
                    .iter()
                    .copied()
                    .chain(op.def.filter(|_| !plan.writes_memory(problem, id)))
                    .collect(),
            );
            resident.extend(op.def.filter(|_| plan.keeps_result(problem, id)));
            crowds[id].retain(|crowd| crowd.len() == problem.convention().k());
        }
    }
    crowds
}

struct Explainer<'a> {
    problem: &'a Problem,
    crowds: SecondaryMap<OpId, Vec<Vec<Var>>>,
}

impl Explainer<'_> {
    /// Follows the paths from `start` to the variable's next uses, for the first thing in its way.
    fn reason(&self, var: Var, start: OpId, place: &str) -> String {
        let problem = self.problem;
        let name = |var: &Var| &*problem.variable(*var).name;
        let (mut pending, mut seen) = (VecDeque::from([start]), FxHashSet::default());
        let mut obstacle = None;
        while let Some(id) =
            pending.pop_front().filter(|_| obstacle.is_none() && seen.len() < REACH)
        {
            let op = problem.op(id);
            if !seen.insert(id) || id != start && (op.uses.contains(&var) || op.replaces(var)) {
                continue;
            }
            let line = op.origin.position.line;
            obstacle = match self.crowds[id].iter().find(|crowd| !crowd.contains(&var)) {
                _ if op.kind == OpKind::Call && op.def != Some(var) => {
                    Some(format!("no register is left that survives the call at line {line}"))
                }
                crowd => crowd.map(|crowd| {
                    format!(
                        "at line {line} the registers go to {}",
                        crowd.iter().map(name).collect::<Vec<_>>().join(", ")
                    )
                }),
            };
            if id == problem.last_op(op.origin.block) {
                let onward = problem
                    .cfg()
                    .successors(op.origin.block)
                    .iter()
                    .filter(|&&to| problem.live().blocks().is_live_in(to, var));
                pending.extend(onward.map(|&to| problem.first_op(to)));
            } else {
                pending.push_back(OpId::new(id.index() + 1));
            }
        }
        let obstacle = obstacle.unwrap_or_else(|| "keeping it would save nothing".into());
        format!("{} leaves its register{place}: {obstacle}", name(&var))
    }
}
