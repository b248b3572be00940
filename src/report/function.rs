//! One function for the report: its TAC, its code, where its variables are, and its colouring.

use super::data::{ColouringStep, FunctionRun, Statement, Stay, TacFunction, TacOp};
use crate::compile::{Build, Outcome, Target, Working, op_text};
use cranelift_entity::{EntityRef, SecondaryMap};
use quadc_midend::annotate::{Resident, residents};
use quadc_midend::regalloc::{Event, Problem, Reg};
use quadc_midend::tac::{Class, FuncId, NameSet, Printer, Var};
use quadc_vm::{Accesses, Kind, Syntax};
use serde_json::json;

/// A longer colouring is not stepped through.
const MAX_EVENTS: usize = 600;
const MAX_EDGES: usize = 1500;

pub(super) fn tac_function(
    target: &Target,
    globals: &NameSet,
    id: FuncId,
    problem: &Problem,
) -> TacFunction {
    let function = &target.module.functions[id];
    let printer = Printer::new(&target.module, globals, function);
    let mut ops = Vec::new();
    for at in problem.cfg().blocks().flat_map(|block| problem.live_sets(block)) {
        let origin = at.op.origin;
        ops.push(TacOp {
            text: op_text(&printer, function, at.op),
            file: origin.position.file,
            line: origin.position.line,
            block: origin.block.as_u32(),
            live: at.after().len(),
        });
    }
    let variables = problem.variables().map(|(_, variable)| variable.name.to_string()).collect();
    // A function with floats is listed twice, once for each class.
    let suffix = if problem.class() == Class::Float { " (floats)" } else { "" };
    TacFunction {
        name: format!("{}{suffix}", function.name),
        letter: problem.class().letter(),
        k: problem.convention().k(),
        variables,
        ops,
    }
}

pub(super) fn function_run(
    build: &Build,
    id: FuncId,
    working: &Working,
    outcome: &Outcome,
) -> FunctionRun {
    let program = &build.compiled.code;
    let listing = program.listing(Syntax::Scala);
    let (mut code, mut instructions) = (Vec::new(), Vec::new());
    for (pc, op) in (program.functions[id.index()].start..).zip(&build.codes[id].ops) {
        let cost = program.cost(pc, 1);
        let kind = Kind::ALL.iter().position(|&kind| cost.of_kind(kind) != Accesses::default());
        code.push(Statement {
            instruction: instructions.len(),
            op: op.as_u32(),
            kind: kind.map_or(0, |place| place + 1),
            executions: outcome.executions[pc],
        });
        // A load or a store says whose it is.
        instructions.push(match program.code[pc].note.as_ref().filter(|_| kind.is_some()) {
            Some(note) => format!("{} // {note}", listing.instruction(pc)),
            None => listing.instruction(pc).to_string(),
        });
    }
    FunctionRun { code, ranges: stays(working), colouring: colouring(working), instructions }
}

fn stays(Working { problem, allocation, .. }: &Working) -> Vec<Stay> {
    let mut stays = Vec::<Stay>::new();
    // Each variable's latest stay, as an index into that list.
    let mut latest = SecondaryMap::<Var, Option<usize>>::new();
    for (id, residents) in residents(problem, allocation).iter() {
        let op = id.as_u32();
        for &Resident { var, reg } in residents {
            let register = reg.map_or(0, Reg::number);
            match latest[var].map(|index| &mut stays[index]) {
                Some(stay) if stay.register == register && stay.last_op + 1 == op => {
                    stay.last_op = op
                }
                _ => {
                    latest[var] = Some(stays.len());
                    stays.push(Stay {
                        variable: var.as_u32(),
                        register,
                        first_op: op,
                        last_op: op,
                    });
                }
            }
        }
    }
    stays
}

/// The steps of graph colouring, if the allocator took any and they are not too many.
fn colouring(working: &Working) -> Option<Vec<ColouringStep>> {
    let events = working.log.events();
    let edges = |event: &Event| {
        if let Event::Build { graph, .. } = event { Some(graph.edges.len()) } else { None }
    };
    if events.len() > MAX_EVENTS || events.iter().filter_map(edges).max()? > MAX_EDGES {
        return None;
    }
    Some(events.iter().map(|event| colouring_step(working, event)).collect())
}

#[deny(clippy::wildcard_enum_match_arm, reason = "a new kind of event needs an arm here")]
fn colouring_step(working: &Working, event: &Event) -> ColouringStep {
    let (kind, detail) = match event {
        Event::Note { .. } => ("note", json!([])),
        Event::Build { graph, .. } => {
            ("build", json!({ "nodes": graph.nodes, "edges": graph.edges, "copies": graph.copies }))
        }
        Event::Simplify { node, .. } => ("simplify", json!([node])),
        Event::Coalesce { kept, merged, .. } => ("coalesce", json!([merged, kept])),
        Event::Freeze { node } => ("freeze", json!([node])),
        Event::PotentialSpill { node, .. } => ("spill", json!([node])),
        Event::Select { node, register } => {
            ("select", json!([node, register.map_or(0, Reg::number)]))
        }
        Event::Rewrite { node, .. } => ("rewrite", json!([node])),
        _ => unreachable!("the report knows every kind of event"),
    };
    ColouringStep { kind, text: working.describe(event), detail }
}
