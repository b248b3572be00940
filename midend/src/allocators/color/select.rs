//! Select: pops the stack, and gives each node a colour that none of its neighbours has.

use super::graph::{InterferenceGraph, Move, Node};
use super::journal::Journal;
use super::worklists::Reduced;
use crate::allocators::toolkit::virtual_code::RangeId;
use crate::regalloc::{Event, Reg, RegSet};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use std::collections::BTreeMap;

pub(super) struct Selection {
    pub colours: SecondaryMap<RangeId, Option<Reg>>,
    /// For each node that got no colour, the ranges that were coalesced into it.
    pub uncoloured: Vec<Vec<RangeId>>,
}

/// It is optimistic, as Briggs's is: a potential spill still gets a colour if its neighbours leave one.
pub(super) fn select(
    graph: &InterferenceGraph,
    reduced: Reduced,
    journal: &mut Journal,
) -> Selection {
    let Reduced { mut stack, edges, mut aliases } = reduced;
    let mut colours: PrimaryMap<Node, Option<Reg>> =
        graph.nodes().map(|it| graph.precolour(it)).collect();
    let registers: RegSet = colours.values().flatten().copied().collect();

    // The nodes at the other ends of each node's moves, most frequent first.
    let mut partners = SecondaryMap::<Node, Vec<Node>>::new();
    for Move { ends, .. } in graph.moves.values().chain(&graph.preferences) {
        let [a, b] = ends.map(|node| aliases.find(node));
        partners[a].push(b);
        partners[b].push(a);
    }

    while let Some(node) = stack.pop() {
        let taken = edges.adjacent[node].iter().filter_map(|&other| colours[aliases.find(other)]);
        let free = registers.without(taken.collect());
        // A partner's colour saves a move, even where coalescing was not safe.
        let mut preferred = partners[node].iter().filter_map(|&other| colours[other]);
        let register = preferred.find(|&reg| free.contains(reg));
        // Failing that, leave the neighbours that are still to come the registers that they prefer.
        let mut unwanted = free;
        for &Move { ends: [register, other], .. } in &graph.preferences {
            let other = aliases.find(other);
            if colours[other].is_none() && edges.contains(node, other) {
                unwanted.remove(graph.precolour(register).expect("a preference is for a register"));
            }
        }
        let register = register.or(unwanted.iter().next()).or(free.iter().next());
        colours[node] = register;
        journal.record(|names| Event::Select { node: names[node].clone(), register });
    }

    // A coalesced range has the colour of the node that it became part of.
    let mut by_range = SecondaryMap::new();
    for (&range, &reg) in &graph.pinned {
        by_range[range] = Some(reg);
    }
    let mut uncoloured = BTreeMap::<Node, Vec<RangeId>>::new();
    for &range in &graph.ranges {
        let node = aliases.find(graph.node(range));
        by_range[range] = colours[node];
        if colours[node].is_none() {
            uncoloured.entry(node).or_default().push(range);
        }
    }
    Selection { colours: by_range, uncoloured: uncoloured.into_values().collect() }
}
