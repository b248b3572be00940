//! Build: finds which live ranges interfere, and which are related by moves.

use super::graph::{InterferenceGraph, Move, Node};
use crate::allocators::toolkit::virtual_code::{Action, RangeId, VirtualCode, VirtualOp};
use crate::analysis::LiveSet;
use crate::regalloc::RegSet;

pub(super) fn build(code: &VirtualCode) -> InterferenceGraph {
    let mut graph = InterferenceGraph::new(code.problem.convention().k(), code.ranges.len());
    graph.is_textbook = code.problem.is_exercise();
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
            // An exercise never mentioned the convention, so that has no say in its graph.
            moves.extend(own_move(code, &graph, op));
            add_implied_moves(
                code,
                &graph,
                op,
                if graph.is_textbook { &mut implied } else { &mut moves },
            );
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
    graph.ranges.retain(|range| !graph.pinned.contains_key(range));
    graph.ranges.sort_unstable();
    graph.ranges.dedup();
    moves.sort_by(|a, b| b.frequency.total_cmp(&a.frequency));
    (graph.moves, graph.preferences) = (moves.into(), implied);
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
    // The two ends of a copy are equal, so they may share a register. Outside an exercise they
    // must also be of one group, as under every other allocator.
    let source = op.used_ranges().next().filter(|_| code.is_copy(op));
    let equal =
        source.filter(|&source| graph.is_textbook || code.memory(source) == code.memory(def));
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
