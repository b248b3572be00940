//! Build: finds which live ranges interfere, and which are related by moves.

use super::graph::{InterferenceGraph, Move, Node};
use super::rules::{Extension, Rules};
use crate::allocators::toolkit::virtual_code::{Action, RangeId, VirtualCode, VirtualOp};
use crate::analysis::LiveSet;
use crate::regalloc::RegSet;
use crate::tac::CopyRule;

pub(super) fn build(code: &VirtualCode, rules: Rules) -> InterferenceGraph {
    let mut graph = InterferenceGraph::new(code.problem.convention().k(), code.ranges.len());
    for (range, data) in &code.ranges {
        graph.pinned.extend(code.problem.variable(data.var).precolour.map(|reg| (range, reg)));
    }
    let (mut moves, mut implied) = (Vec::new(), Vec::new());
    let liveness = code.liveness();
    let mut live = LiveSet::new(code.ranges.len());
    for (block, ops) in &code.blocks {
        // Go backwards, with `live` as the ranges that are live after the op.
        live.reset(liveness.live_out(block));
        for op in ops.iter().rev() {
            moves.extend(own_move(code, &graph, op));
            // The book's graph has no moves but the program's own. The others only break ties.
            let list =
                if rules.has(Extension::ConventionMoves) { &mut moves } else { &mut implied };
            add_implied_moves(code, &graph, op, list);
            if let Some(def) = op.defined_range() {
                live.remove(def);
                let equal = shared_source(code, op, def, rules.copies);
                add_definition(&mut graph, def, equal, live.members());
            }
            if let Some(call) = code.original(op).filter(|op| op.is_call()) {
                add_clobbers(&mut graph, call.clobbered, live.members());
            }
            for range in op.used_ranges() {
                live.insert(range);
            }
        }
    }
    graph.ranges.retain(|range| !graph.pinned.contains_key(range));
    graph.ranges.sort_unstable();
    graph.ranges.dedup();
    moves.sort_by(|a, b| b.frequency.total_cmp(&a.frequency));
    (graph.moves, graph.preferences) = (moves.into(), implied);
    graph
}

/// The source of a copy, if the rule lets it share a register with `def`, which it equals.
fn shared_source(
    code: &VirtualCode,
    op: &VirtualOp,
    def: RangeId,
    rule: CopyRule,
) -> Option<RangeId> {
    if !code.is_copy(op) {
        return None;
    }
    let source = op.used_ranges().next()?;
    match rule {
        CopyRule::Chaitin => Some(source),
        CopyRule::WithinGroups => (code.memory(source) == code.memory(def)).then_some(source),
    }
}

/// A definition interferes with all that is live after it, even if it is dead itself.
fn add_definition(
    graph: &mut InterferenceGraph,
    def: RangeId,
    equal: Option<RangeId>,
    live: &[RangeId],
) {
    graph.ranges.push(def);
    for &other in live {
        if Some(other) != equal {
            graph.edges.add(graph.node(def), graph.node(other));
        }
    }
}

/// What is live across a call interferes with the registers that the call clobbers.
fn add_clobbers(graph: &mut InterferenceGraph, clobbered: RegSet, live: &[RangeId]) {
    for &range in live {
        for reg in clobbered.without(graph.clobbered[range]).iter() {
            graph.edges.add(graph.node(range), reg.into());
            graph.clobbered[range].insert(reg);
        }
    }
}

fn frequency(code: &VirtualCode, op: &VirtualOp) -> f64 {
    code.problem.importance(code.problem.op(op.op))
}

fn own_move(code: &VirtualCode, graph: &InterferenceGraph, op: &VirtualOp) -> Option<Move> {
    let source = op.used_ranges().next().filter(|_| code.is_copy(op))?;
    let ends = [graph.node(source), graph.node(op.defined_range()?)];
    Some(Move { ends, frequency: frequency(code, op) })
}

/// The moves that the convention implies.
fn add_implied_moves(
    code: &VirtualCode,
    graph: &InterferenceGraph,
    op: &VirtualOp,
    moves: &mut Vec<Move>,
) {
    let frequency = frequency(code, op);
    let mut add = |other: Node, range: Option<RangeId>| {
        if let Some(range) = range {
            moves.push(Move { ends: [other, graph.node(range)], frequency });
        }
    };
    // A parameter is copied from the register that it arrives in.
    if let Action::Arrive(reg) = op.action {
        add(reg.into(), op.defined_range());
    }
    let Some(original) = code.original(op) else { return };
    // A call's result is copied from its register, and the operands of a call or a return to theirs.
    if let Some(reg) = original.result_register() {
        add(reg.into(), op.defined_range());
    }
    for (place, &reg) in op.uses.iter().zip(&original.passed_in) {
        add(reg.into(), place.range());
    }
}
