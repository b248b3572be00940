//! A problem as JSON. quadc preserves the callee-saved registers itself, so their entry values are
//! left out.

use super::PROTOCOL_VERSION;
use quadc_midend::regalloc::{Op, OpId, OpKind, Problem, Reg, Role, Variable};
use quadc_midend::tac::{Block, Var};
use serde_json::{Value, json};

pub(super) fn is_sent(variable: &Variable) -> bool {
    !matches!(variable.role, Role::CalleeSaved(_))
}

pub(super) fn describe(problem: &Problem) -> Value {
    let convention = problem.convention();
    let mut is_mentioned = vec![false; problem.variables().len()];
    let mentions =
        problem.ops().flat_map(|(_, op)| op.uses.iter().chain(&op.def).chain(&op.flushes));
    mentions.for_each(|var| is_mentioned[var.as_u32() as usize] = true);
    let variables = problem
        .variables()
        .zip(is_mentioned)
        .filter(|((_, it), is_mentioned)| *is_mentioned && is_sent(it));
    json!({
        "protocol": PROTOCOL_VERSION,
        "function": problem.name(),
        "k": convention.k(),
        "caller_saved": convention.caller_saved().map(Reg::number).collect::<Vec<_>>(),
        "callee_saved": convention.callee_saved().map(Reg::number).collect::<Vec<_>>(),
        "frequencies": if problem.is_measured() { "measured" } else { "estimated" },
        "variables": variables.map(|((_, it), _)| variable(problem, it)).collect::<Vec<_>>(),
        "blocks": problem.cfg().blocks().map(|it| block(problem, it)).collect::<Vec<_>>(),
    })
}

fn variable(problem: &Problem, variable: &Variable) -> Value {
    let (kind, arrives_in) = match variable.role {
        Role::Parameter(location) => ("parameter", location.register().map(Reg::number)),
        Role::Static => ("static", None),
        _ => ("local", None),
    };
    json!({ "name": *variable.name, "kind": kind, "arrives_in": arrives_in, "group": *problem.variable(variable.group).name })
}

fn names<'a>(problem: &'a Problem, vars: &[Var]) -> Vec<&'a str> {
    vars.iter()
        .map(|&var| problem.variable(var))
        .filter(|it| is_sent(it))
        .map(|it| &*it.name)
        .collect()
}

fn block(problem: &Problem, block: Block) -> Value {
    let (cfg, liveness) = (problem.cfg(), problem.live().blocks());
    let ids = |blocks: &[Block]| blocks.iter().map(|block| block.as_u32()).collect::<Vec<_>>();
    let mut live = liveness.live_in(block).to_vec();
    let ops = problem.ops_in(block).map(|(id, data)| {
        problem.live().advance(id, &mut live);
        op(problem, id, data, &live)
    });
    json!({
        "id": block.as_u32(),
        "frequency": problem.frequency(block),
        "loop_depth": problem.loops().depth(block),
        "predecessors": ids(cfg.predecessors(block)),
        "successors": ids(cfg.successors(block)),
        "live_in": names(problem, liveness.live_in(block)),
        "live_out": names(problem, liveness.live_out(block)),
        "ops": ops.collect::<Vec<_>>(),
    })
}

fn op(problem: &Problem, id: OpId, op: &Op, live_after: &[Var]) -> Value {
    let uses = names(problem, &op.uses);
    json!({
        "id": id.as_u32(),
        "kind": match op.kind {
            OpKind::Constant => "constant",
            OpKind::Copy => "copy",
            OpKind::Call => "call",
            OpKind::Leave => "leave",
            _ => "compute",
        },
        "line": op.origin.position.line,
        "frequency": op.frequency,
        "uses": uses,
        "def": op.def.map(|def| &*problem.variable(def).name),
        "passed_in": op.passed_in.iter().take(uses.len()).map(|reg| reg.number()).collect::<Vec<_>>(),
        "flushes": names(problem, &op.flushes),
        "overwrites": names(problem, &op.overwrites),
        "live_after": names(problem, live_after),
    })
}
