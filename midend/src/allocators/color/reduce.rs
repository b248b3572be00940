//! Simplify, coalesce, freeze, potential spill and select.
//!
//! Each worklist may hold nodes that have since moved on; a node's `state` is the truth.

use super::build::{Edges, Interference, Node};
use super::costs::Costs;
use crate::allocators::toolkit::virtual_code::RangeId;
use crate::regalloc::{Event, Log, Reg, RegSet};
use crate::support::UnionFind;
use cranelift_entity::SecondaryMap;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Register,
    /// Of low degree, and in no copy.
    Simplifiable,
    /// Of low degree, and in a copy.
    Freezable,
    /// Of degree K or more.
    Significant,
    /// On the stack, coalesced into another node, or spilled in an earlier round.
    Removed,
}

#[derive(Clone, Copy, PartialEq)]
enum CopyState {
    Ready,
    /// Not yet safe to coalesce.
    Waiting,
    Done,
}

/// Gives each range's register, or else the ranges of each node that got none.
pub(super) fn colour(
    graph: &Interference,
    costs: &Costs,
    names: &[String],
    log: &mut Log,
) -> Result<SecondaryMap<RangeId, Option<Reg>>, Vec<Vec<RangeId>>> {
    let mut reducer = Reducer::new(graph, costs, names, log);
    while reducer.simplify() || reducer.coalesce() || reducer.freeze() || reducer.potential_spill()
    {
    }
    reducer.select()
}

struct Reducer<'a> {
    graph: &'a Interference,
    names: &'a [String],
    log: &'a mut Log,
    k: usize,
    edges: Edges,
    /// Like `edges.adjacent`, but removed nodes are weeded out as they are met.
    neighbours: Vec<Vec<Node>>,
    degrees: Vec<usize>,
    costs: Vec<f64>,
    states: Vec<State>,
    aliases: UnionFind,
    copies_of: Vec<Vec<usize>>,
    copy_states: Vec<CopyState>,

    simplifiable: VecDeque<Node>,
    ready_copies: BinaryHeap<Reverse<usize>>,
    freezable: Vec<Node>,
    /// By the bits of cost / degree, which order as the numbers do.
    significant: BinaryHeap<Reverse<(u64, Node)>>,
    stack: Vec<Node>,
}

impl<'a> Reducer<'a> {
    fn new(graph: &'a Interference, costs: &Costs, names: &'a [String], log: &'a mut Log) -> Self {
        let nodes = graph.edges.adjacent.len();
        let mut copies_of = vec![Vec::new(); nodes];
        for (copy, &(a, b, _)) in graph.copies.iter().enumerate() {
            [a, b].into_iter().for_each(|node| copies_of[node].push(copy));
        }
        let mut this = Self {
            graph,
            names,
            log,
            k: graph.k,
            edges: graph.edges.clone(),
            neighbours: graph.edges.adjacent.clone(),
            degrees: graph.edges.adjacent.iter().map(Vec::len).collect(),
            costs: (0..nodes)
                .map(|node| graph.range(node).map_or(0.0, |it| costs.for_choosing[it]))
                .collect(),
            states: (0..nodes)
                .map(|node| if node < graph.k { State::Register } else { State::Removed })
                .collect(),
            aliases: UnionFind::new(nodes),
            copies_of,
            copy_states: vec![CopyState::Ready; graph.copies.len()],
            simplifiable: VecDeque::new(),
            ready_copies: (0..graph.copies.len()).map(Reverse).collect(),
            freezable: Vec::new(),
            significant: BinaryHeap::new(),
            stack: Vec::new(),
        };
        graph.present.iter().for_each(|&range| this.file(graph.node(range)));
        this
    }

    /// Puts the node on the worklist that suits it now.
    fn file(&mut self, node: Node) {
        if self.states[node] == State::Register {
            return;
        }
        while self.copies_of[node]
            .pop_if(|copy| self.copy_states[*copy] == CopyState::Done)
            .is_some()
        {}
        self.states[node] = if self.degrees[node] >= self.k {
            self.significant.push(Reverse((self.spill_ratio(node), node)));
            State::Significant
        } else if self.copies_of[node].is_empty() {
            self.simplifiable.push_back(node);
            State::Simplifiable
        } else {
            self.freezable.push(node);
            State::Freezable
        };
    }

    fn spill_ratio(&self, node: Node) -> u64 {
        (self.costs[node] / self.degrees[node] as f64).abs().to_bits()
    }

    fn is_significant(&self, node: Node) -> bool {
        node < self.k || self.degrees[node] >= self.k
    }

    fn live_neighbours(&mut self, node: Node) -> Vec<Node> {
        self.neighbours[node].retain(|&other| self.states[other] != State::Removed);
        self.neighbours[node].clone()
    }

    fn simplify(&mut self) -> bool {
        let Some(node) = self.simplifiable.pop_front() else { return false };
        if self.states[node] == State::Simplifiable {
            self.log.record(|| Event::Simplify {
                node: self.names[node].clone(),
                degree: self.degrees[node],
            });
            self.push_on_stack(node);
        }
        true
    }

    fn push_on_stack(&mut self, node: Node) {
        self.states[node] = State::Removed;
        self.stack.push(node);
        self.live_neighbours(node).into_iter().for_each(|other| self.decrement_degree(other));
    }

    fn decrement_degree(&mut self, node: Node) {
        if node < self.k {
            return;
        }
        self.degrees[node] -= 1;
        if self.degrees[node] == self.k - 1 {
            self.enable_copies(node);
            self.live_neighbours(node).into_iter().for_each(|other| self.enable_copies(other));
            self.file(node);
        }
    }

    fn enable_copies(&mut self, node: Node) {
        if node < self.k {
            return;
        }
        self.copies_of[node].retain(|&copy| self.copy_states[copy] != CopyState::Done);
        for &copy in &self.copies_of[node] {
            if std::mem::replace(&mut self.copy_states[copy], CopyState::Ready)
                == CopyState::Waiting
            {
                self.ready_copies.push(Reverse(copy));
            }
        }
    }

    fn ends_of(&mut self, copy: usize) -> [Node; 2] {
        let (a, b, _) = self.graph.copies[copy];
        [a, b].map(|node| self.aliases.find(node))
    }

    fn coalesce(&mut self) -> bool {
        let Some(Reverse(copy)) = self.ready_copies.pop() else { return false };
        // A register is kept, or else the node with more neighbours.
        let mut ends = self.ends_of(copy);
        ends.sort_by_key(|&node| (node >= self.k, Reverse(self.degrees[node])));
        let [kept, merged] = ends;
        self.copy_states[copy] = CopyState::Done;
        if kept == merged || merged < self.k || self.edges.contains(kept, merged) {
            ends.into_iter().for_each(|node| self.file(node));
            return true;
        }
        let test = if self.george(kept, merged) {
            "George"
        } else if kept >= self.k && self.briggs(kept, merged) {
            "Briggs"
        } else {
            self.copy_states[copy] = CopyState::Waiting;
            return true;
        };
        self.log.record(|| Event::Coalesce {
            kept: self.names[kept].clone(),
            merged: self.names[merged].clone(),
            test,
        });
        self.combine(kept, merged);
        true
    }

    fn remaining(&self, node: Node) -> impl Iterator<Item = Node> {
        self.neighbours[node].iter().copied().filter(|&other| self.states[other] != State::Removed)
    }

    /// Every significant neighbour of `merged` already interferes with `kept`.
    fn george(&self, kept: Node, merged: Node) -> bool {
        let is_harmless =
            |other| other < self.k && kept < self.k || self.edges.contains(other, kept);
        self.remaining(merged).all(|other| !self.is_significant(other) || is_harmless(other))
    }

    /// The merged node would have fewer than K significant neighbours.
    fn briggs(&self, a: Node, b: Node) -> bool {
        let only_of_b = self.remaining(b).filter(|&other| !self.edges.contains(other, a));
        // A neighbour of both loses one edge.
        let loses_an_edge = |other: Node| {
            other >= self.k && self.degrees[other] == self.k && self.edges.contains(other, b)
        };
        let of_a = self.remaining(a).filter(|&other| !loses_an_edge(other));
        only_of_b.chain(of_a).filter(|&other| self.is_significant(other)).nth(self.k - 1).is_none()
    }

    fn combine(&mut self, kept: Node, merged: Node) {
        self.enable_copies(merged);
        self.states[merged] = State::Removed;
        self.aliases.union(kept, merged);
        let mut copies = std::mem::take(&mut self.copies_of[merged]);
        self.copies_of[kept].append(&mut copies);
        self.costs[kept] = match (self.costs[kept], self.costs[merged]) {
            (a, b) if a.is_finite() && b.is_finite() => a + b,
            (a, b) => a.min(b),
        };
        for other in self.live_neighbours(merged) {
            if self.edges.add(other, kept) {
                self.degrees[kept] += 1;
                self.neighbours[kept].push(other);
                self.neighbours[other].push(kept);
            } else {
                self.decrement_degree(other);
            }
        }
        self.file(kept);
    }

    fn freeze(&mut self) -> bool {
        let Some(node) = self.freezable.pop() else { return false };
        if self.states[node] == State::Freezable {
            self.log.record(|| Event::Freeze { node: self.names[node].clone() });
            self.freeze_copies(node);
            self.file(node);
        }
        true
    }

    fn freeze_copies(&mut self, node: Node) {
        for copy in std::mem::take(&mut self.copies_of[node]) {
            if std::mem::replace(&mut self.copy_states[copy], CopyState::Done) != CopyState::Done {
                let others = self.ends_of(copy).into_iter().filter(|&other| other != node);
                others.for_each(|other| self.file(other));
            }
        }
    }

    fn potential_spill(&mut self) -> bool {
        let Some(Reverse((ratio, node))) = self.significant.pop() else { return false };
        if self.states[node] == State::Significant && ratio < self.spill_ratio(node) {
            self.file(node);
        } else if self.states[node] == State::Significant {
            let (degree, cost) = (self.degrees[node], self.costs[node]);
            self.log.record(|| Event::PotentialSpill {
                node: self.names[node].clone(),
                degree,
                cost,
            });
            self.freeze_copies(node);
            self.push_on_stack(node);
        }
        true
    }

    /// Optimistic: a potential spill still gets a register if its neighbours leave one. A node
    /// prefers the register at the other end of its most frequent copy.
    fn select(mut self) -> Result<SecondaryMap<RangeId, Option<Reg>>, Vec<Vec<RangeId>>> {
        let nodes = self.states.len();
        let mut colours: Vec<_> =
            (0..nodes).map(|node| (node < self.k).then(|| Reg::new(node as u8 + 1))).collect();
        let all: RegSet = colours.iter().flatten().copied().collect();
        let mut partners = vec![Vec::new(); nodes];
        for copy in 0..self.graph.copies.len() {
            let [a, b] = self.ends_of(copy);
            partners[a].push(b);
            partners[b].push(a);
        }
        while let Some(node) = self.stack.pop() {
            let taken = self.edges.adjacent[node]
                .iter()
                .filter_map(|&other| colours[self.aliases.find(other)]);
            let free = all.without(taken.collect());
            let preferred = partners[node]
                .iter()
                .filter_map(|&other| colours[other])
                .find(|&reg| free.contains(reg));
            colours[node] = preferred.or(free.iter().next());
            self.log.record(|| Event::Select {
                node: self.names[node].clone(),
                register: colours[node],
            });
        }

        let mut registers = SecondaryMap::new();
        let mut uncoloured = std::collections::BTreeMap::<Node, Vec<RangeId>>::new();
        for &range in &self.graph.present {
            let node = self.aliases.find(self.graph.node(range));
            registers[range] = colours[node];
            if colours[node].is_none() {
                uncoloured.entry(node).or_default().push(range);
            }
        }
        if uncoloured.is_empty() { Ok(registers) } else { Err(uncoloured.into_values().collect()) }
    }
}
