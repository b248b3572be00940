//! Liveness as a textbook computes it, with every iteration kept to show. Allocators use a faster
//! method, which reaches the same sets.

use crate::regalloc::{OpId, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use std::collections::BTreeSet;

/// What a node of the flow graph is.
#[derive(Clone, Copy, PartialEq)]
pub enum Grain {
    Block,
    Instruction,
}

pub struct FlowNode {
    pub block: Block,
    pub ops: Vec<OpId>,
    /// Indices of nodes.
    pub successors: Vec<usize>,
    /// What it reads before it writes.
    pub uses: BTreeSet<Var>,
    pub defs: BTreeSet<Var>,
}

#[derive(Clone, Default, PartialEq)]
pub struct LiveSets {
    pub live_in: BTreeSet<Var>,
    pub live_out: BTreeSet<Var>,
}

pub struct Iterations {
    pub nodes: Vec<FlowNode>,
    /// The sets of each node, after each pass. The last pass is the one that changed nothing.
    pub passes: Vec<Vec<LiveSets>>,
}

/// The ops that are not `is_shown` must have no operands. Control passes through them.
/// Two ops in a row are one node if they `belong_together`.
pub fn iterate_liveness(
    problem: &Problem,
    is_shown: impl Fn(OpId) -> bool,
    belong_together: impl Fn(OpId, OpId) -> bool,
) -> Iterations {
    let nodes = flow_nodes(problem, is_shown, belong_together);
    let mut sets = vec![LiveSets::default(); nodes.len()];
    let mut passes = Vec::new();
    loop {
        let before = sets.clone();
        // Liveness flows backwards, so the last node goes first.
        for (index, node) in nodes.iter().enumerate().rev() {
            // out[n] is the union of in[s], over the successors s.
            let following = node.successors.iter().flat_map(|&next| &sets[next].live_in);
            let live_out: BTreeSet<Var> = following.copied().collect();
            // in[n] is use[n], and what of out[n] is not in def[n].
            let live_in = &node.uses | &(&live_out - &node.defs);
            sets[index] = LiveSets { live_in, live_out };
        }
        passes.push(sets.clone());
        if sets == before {
            return Iterations { nodes, passes };
        }
    }
}

fn flow_nodes(
    problem: &Problem,
    is_shown: impl Fn(OpId) -> bool,
    belong_together: impl Fn(OpId, OpId) -> bool,
) -> Vec<FlowNode> {
    let (cfg, mut nodes) = (problem.cfg(), Vec::new());
    let mut own_nodes = SecondaryMap::<Block, Vec<usize>>::new();
    for block in cfg.blocks() {
        let ops: Vec<OpId> =
            problem.ops_in(block).map(|(id, _)| id).filter(|&id| is_shown(id)).collect();
        for ops in ops.chunk_by(|&a, &b| belong_together(a, b)) {
            own_nodes[block].push(nodes.len());
            nodes.push(flow_node(problem, block, ops));
        }
    }

    // A block without nodes has one successor, and control goes on to that.
    let first_node = |block: Block| {
        let onward = std::iter::successors(Some(block), |&it| cfg.successors(it).first().copied());
        onward.take(cfg.blocks().len()).find_map(|it| own_nodes[it].first().copied())
    };
    for (index, node) in nodes.iter_mut().enumerate() {
        node.successors = match own_nodes[node.block].last() == Some(&index) {
            true => cfg.successors(node.block).iter().filter_map(|&to| first_node(to)).collect(),
            false => vec![index + 1],
        };
    }
    nodes
}

fn flow_node(problem: &Problem, block: Block, ops: &[OpId]) -> FlowNode {
    let (mut uses, mut defs) = (BTreeSet::new(), BTreeSet::new());
    for op in ops.iter().map(|&id| problem.op(id)) {
        uses.extend(op.uses.iter().filter(|&var| !defs.contains(var)));
        defs.extend(op.writes());
    }
    FlowNode { block, ops: ops.to_vec(), successors: Vec::new(), uses, defs }
}
