//! Colours a graph that is given without code. There is nothing to rewrite, so one round is all.

use super::graph::{InterferenceGraph, Move};
use super::journal::{Journal, Names};
use super::rules::Rules;
use super::simplify_and_select;
use super::spill_costs::SpillCosts;
use crate::allocators::toolkit::virtual_code::RangeId;
use crate::regalloc::{Graph, Log, Reg};
use cranelift_entity::EntityRef;

/// Each node's register, or `None` if it is spilled. No node may be precoloured above `k`.
pub fn colour_graph(given: &Graph, k: usize, log: &mut Log) -> Vec<Option<Reg>> {
    let mut graph = InterferenceGraph::new(k, given.nodes.len());
    let mut names: Names = (1..=k).map(|number| format!("[r{number}]")).collect();
    for (index, name) in given.nodes.iter().enumerate() {
        names.push(name.clone());
        match given.colours[index] {
            Some(reg) => {
                assert!(reg.index() <= k, "K was checked against the precoloured nodes");
                graph.pinned.insert(RangeId::new(index), reg);
                names[reg.into()] = name.clone();
            }
            None => graph.ranges.push(RangeId::new(index)),
        }
    }
    for &(a, b) in &given.edges {
        graph.edges.add(graph.node(RangeId::new(a)), graph.node(RangeId::new(b)));
    }
    for &(a, b) in &given.copies {
        let ends = [a, b].map(|index| graph.node(RangeId::new(index)));
        graph.moves.push(Move { ends, frequency: 1.0 });
    }
    // Where all cost the same, the node of the highest degree is the one to spill.
    let costs = SpillCosts::given(given.costs.iter().map(|cost| cost.unwrap_or(1.0)));

    let mut journal = Journal::new(log);
    journal.begin_round(&graph, &costs, || names);
    let selection = simplify_and_select(&graph, &costs, Rules::BOOK, &mut journal);
    journal.spills(&graph, &selection.uncoloured.concat(), &costs);
    (0..given.nodes.len()).map(|index| selection.colours[RangeId::new(index)]).collect()
}
