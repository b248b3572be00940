//! Build: finds which live ranges interfere, and which are related by moves.

use super::graph::{InterferenceGraph, Move, Node};
use crate::allocators::toolkit::virtual_code::{Action, RangeId, VirtualCode, VirtualOp};
use crate::analysis::LiveSet;
use crate::regalloc::RegSet;

pub(super) fn build(code: &VirtualCode) -> InterferenceGraph {
    let mut graph = InterferenceGraph::new(code.problem.convention().k(), code.ranges.len());
    let mut moves = Vec::new();
    let liveness = code.liveness();
    let mut live = LiveSet::new(code.ranges.len());
    for (block, ops) in &code.blocks {
        // Go backwards, with `live` as the ranges that are live after the op.
        live.reset(liveness.live_out(block));
        for op in ops.iter().rev() {
            add_moves(code, &graph, op, &mut moves);
            if let Some(def) = op.defined_range() {
                live.remove(def);
                add_definition(code, &mut graph, op, def, live.members());
            }
            if let Some(call) = code.original(op).filter(|op| op.is_call()) {
                add_clobbers(&mut graph, call.clobbered, live.members());
            }
            for range in op.used_ranges() {
                live.insert(range);
            }
        }
    }
    graph.ranges.sort_unstable();
    graph.ranges.dedup();
    moves.sort_by(|a, b| b.frequency.total_cmp(&a.frequency));
    graph.moves = moves.into();
    graph
}

/// A definition interferes with all that is live after it, even if it is dead itself.
fn add_definition(
    code: &VirtualCode,
    graph: &mut InterferenceGraph,
    op: &VirtualOp,
    def: RangeId,
    live: &[RangeId],
) {
    graph.ranges.push(def);
    // The two ends of a copy are equal, so they may share a register, if they are of one group.
    let source = op.used_ranges().next().filter(|_| code.is_copy(op));
    let equal = source.filter(|&source| code.memory(source) == code.memory(def));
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

/// The op's own move, and those that the convention implies.
fn add_moves(code: &VirtualCode, graph: &InterferenceGraph, op: &VirtualOp, moves: &mut Vec<Move>) {
    let frequency = code.problem.importance(code.problem.op(op.op));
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
    if let Some(source) = op.used_ranges().next().filter(|_| code.is_copy(op)) {
        add(graph.node(source), op.defined_range());
    }
    // A call's result is copied from its register, and the operands of a call or a return to theirs.
    if let Some(reg) = original.result_register() {
        add(reg.into(), op.defined_range());
    }
    for (place, &reg) in op.uses.iter().zip(&original.passed_in) {
        add(reg.into(), place.range());
    }
}
