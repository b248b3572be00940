//! Build: the interference graph. Nodes 0 to K - 1 are the registers; the live ranges follow.

use crate::allocators::toolkit::virtual_code::{Action, RangeId, VirtualCode, VirtualOp};
use crate::analysis::LiveSet;
use crate::regalloc::{Graph, OpKind, Reg};
use crate::tac::NameSet;
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashSet;

pub(super) type Node = usize;

#[derive(Clone)]
pub(super) struct Edges {
    /// Empty for the registers.
    pub adjacent: Vec<Vec<Node>>,
    set: FxHashSet<(u32, u32)>,
    k: usize,
}

impl Edges {
    pub fn contains(&self, a: Node, b: Node) -> bool {
        self.set.contains(&(a.min(b) as u32, a.max(b) as u32))
    }

    /// Whether the edge is new.
    pub fn add(&mut self, a: Node, b: Node) -> bool {
        let is_new = a != b && self.set.insert((a.min(b) as u32, a.max(b) as u32));
        for (from, to) in [(a, b), (b, a)] {
            if is_new && from >= self.k {
                self.adjacent[from].push(to);
            }
        }
        is_new
    }
}

pub(super) struct Interference {
    pub k: usize,
    pub edges: Edges,
    /// The copies, most frequent first.
    pub copies: Vec<(Node, Node, f64)>,
    /// Ranges that spilling has not removed from the code.
    pub present: Vec<RangeId>,
    crosses_call: SecondaryMap<RangeId, bool>,
}

impl Interference {
    pub fn build(code: &VirtualCode) -> Self {
        let k = code.problem.convention().k();
        let edges = Edges {
            adjacent: vec![Vec::new(); k + code.ranges.len()],
            set: FxHashSet::default(),
            k,
        };
        let mut graph = Self {
            k,
            edges,
            copies: Vec::new(),
            present: Vec::new(),
            crosses_call: SecondaryMap::new(),
        };
        let liveness = code.liveness();
        let mut live = LiveSet::new(code.ranges.len());
        for (block, ops) in &code.blocks {
            live.reset(liveness.live_out(block));
            for op in ops.iter().rev() {
                graph.add_copies(code, op);
                if let Some(def) = op.defined_range() {
                    live.remove(def);
                    graph.add_definition(code, op, def, live.members());
                }
                if code.kind(op) == Some(OpKind::Call) {
                    live.members().iter().for_each(|&range| graph.add_call_crossing(code, range));
                }
                op.used_ranges().for_each(|range| _ = live.insert(range));
            }
        }
        graph.present.sort_unstable();
        graph.present.dedup();
        graph.copies.sort_by(|a, b| b.2.total_cmp(&a.2));
        graph
    }

    pub fn node(&self, range: RangeId) -> Node {
        self.k + range.index()
    }

    pub fn range(&self, node: Node) -> Option<RangeId> {
        node.checked_sub(self.k).map(RangeId::new)
    }

    pub fn crosses_call(&self, range: RangeId) -> bool {
        self.crosses_call[range]
    }

    /// A definition interferes with all that is live after it, even if it is dead itself. A copy
    /// does not interfere with its source, within a group.
    fn add_definition(
        &mut self,
        code: &VirtualCode,
        op: &VirtualOp,
        def: RangeId,
        live: &[RangeId],
    ) {
        self.present.push(def);
        let source = op.used_ranges().next().filter(|_| code.kind(op) == Some(OpKind::Copy));
        let equal = source.filter(|&source| code.memory(source) == code.memory(def));
        for &other in live.iter().filter(|&&other| Some(other) != equal) {
            self.edges.add(self.node(def), self.node(other));
        }
    }

    fn add_call_crossing(&mut self, code: &VirtualCode, range: RangeId) {
        if !std::mem::replace(&mut self.crosses_call[range], true) {
            for reg in code.problem.convention().caller_saved() {
                self.edges.add(self.node(range), reg.index() - 1);
            }
        }
    }

    /// The op's own copy, and those that the convention implies.
    fn add_copies(&mut self, code: &VirtualCode, op: &VirtualOp) {
        let source = code.problem.op(op.op);
        let k = self.k;
        let mut add = |range: Option<RangeId>, other: Node| {
            self.copies.extend(range.map(|range| (other, k + range.index(), source.frequency)));
        };
        match (op.action, source.kind, op.used_ranges().next()) {
            (Action::Arrive(reg), ..) => add(op.defined_range(), reg.index() - 1),
            (Action::Op, OpKind::Copy, Some(from)) => add(op.defined_range(), k + from.index()),
            (Action::Op, OpKind::Call | OpKind::Leave, _) => {
                add(op.defined_range(), Reg::RESULT.index() - 1);
                op.uses
                    .iter()
                    .zip(&source.passed_in)
                    .for_each(|(place, reg)| add(place.range(), reg.index() - 1));
            }
            _ => {}
        }
    }

    /// A unique name for each node.
    pub fn names(&self, code: &VirtualCode) -> Vec<String> {
        let mut taken = NameSet::default();
        let ranges = code
            .ranges
            .values()
            .map(|range| taken.claim(&code.problem.variable(range.var).name).to_string());
        let ranges: Vec<String> = ranges.collect();
        code.problem.convention().registers().map(|reg| format!("[{reg}]")).chain(ranges).collect()
    }

    /// Registers are shown only if an edge or a copy reaches them.
    pub fn to_display(&self, names: &[String]) -> Graph {
        let ranges = self.present.iter().map(|&range| self.node(range));
        let edges = ranges.clone().flat_map(|a| {
            self.edges.adjacent[a].iter().filter(move |&&b| b < a).map(move |&b| (b, a))
        });
        let copies = self.copies.iter().map(|&(a, b, _)| (a, b)).filter(|(a, b)| a != b);
        let mut shown: Vec<Node> =
            edges.clone().chain(copies.clone()).map(|(first, _)| first).chain(ranges).collect();
        shown.sort_unstable();
        shown.dedup();
        let place = |node: Node| shown.partition_point(|&other| other < node);
        Graph {
            nodes: shown.iter().map(|&node| names[node].clone()).collect(),
            edges: edges.map(|(a, b)| (place(a), place(b))).collect(),
            copies: copies.map(|(a, b)| (place(a), place(b))).collect(),
        }
    }
}
