//! Writes the steps of colouring to the log, with a name for each node.

use super::graph::{InterferenceGraph, Node};
use super::spill_costs::SpillCosts;
use crate::allocators::toolkit::virtual_code::{RangeId, VirtualCode};
use crate::regalloc::{Event, Graph, Log};
use crate::tac::NameSet;
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashSet;

/// A unique name for each node.
pub(super) type Names = PrimaryMap<Node, String>;

pub(super) struct Journal<'a> {
    pub log: &'a mut Log,
    round: usize,
    names: Names,
}

impl<'a> Journal<'a> {
    pub fn new(log: &'a mut Log) -> Self {
        Self { log, round: 0, names: Names::new() }
    }

    pub fn begin_round(
        &mut self,
        graph: &InterferenceGraph,
        costs: &SpillCosts,
        names: impl FnOnce() -> Names,
    ) {
        self.round += 1;
        if self.log.is_recording() {
            self.names = names();
        }
        self.log.record(|| Event::Build {
            round: self.round,
            graph: to_show(graph, costs, &self.names),
        });
    }

    pub fn record(&mut self, event: impl FnOnce(&Names) -> Event) {
        self.log.record(|| event(&self.names));
    }

    pub fn spills(&mut self, graph: &InterferenceGraph, ranges: &[RangeId], costs: &SpillCosts) {
        for &range in ranges {
            self.record(|names| Event::Rewrite {
                node: names[graph.node(range)].clone(),
                cost: costs.traffic(range),
                around_calls_only: false,
            });
        }
    }
}

pub(super) fn name_nodes(code: &VirtualCode) -> Names {
    let mut names = Names::new();
    for reg in code.problem.convention().registers() {
        names.push(format!("[{}]", code.problem.describe(reg.into())));
    }
    let mut taken = NameSet::default();
    for range in code.ranges.values() {
        let variable = code.problem.variable(range.var);
        names.push(taken.claim(&variable.name).to_string());
        if let Some(reg) = variable.precolour {
            names[reg.into()] = variable.name.to_string();
        }
    }
    names
}

/// Registers are shown only if they have a name, or if an edge or a copy reaches them.
fn to_show(graph: &InterferenceGraph, costs: &SpillCosts, names: &Names) -> Graph {
    let mut shown: Vec<Node> = graph.ranges.iter().map(|&range| graph.node(range)).collect();
    let mut edges = Vec::new();
    for &node in &shown {
        let lower = graph.edges.adjacent[node].iter().filter(|&&other| other < node);
        edges.extend(lower.map(|&other| [other, node]));
    }
    // Registers interfere with each other, though the graph keeps no edge for that.
    let named: Vec<Node> = graph.pinned.values().map(|&reg| reg.into()).collect();
    for (index, &register) in named.iter().enumerate() {
        edges.extend(named[..index].iter().map(|&other| [other, register]));
    }
    let mut seen = FxHashSet::default();
    let is_new = |&[a, b]: &[Node; 2]| a != b && seen.insert((a.min(b), a.max(b)));
    let copies: Vec<[Node; 2]> = graph.moves.values().map(|it| it.ends).filter(is_new).collect();
    shown.extend(named);
    shown.extend(edges.iter().chain(&copies).flatten());
    shown.sort_unstable();
    shown.dedup();

    let index = |node: Node| shown.partition_point(|&other| other < node);
    let renumber = |pairs: &[[Node; 2]]| pairs.iter().map(|&[a, b]| (index(a), index(b))).collect();
    Graph {
        nodes: shown.iter().map(|&node| names[node].clone()).collect(),
        edges: renumber(&edges),
        copies: renumber(&copies),
        costs: shown.iter().map(|&node| graph.range(node).map(|it| costs.spill_cost(it))).collect(),
        colours: shown.iter().map(|&node| graph.precolour(node)).collect(),
    }
}
