//! The search of Horwitz, Karp, Miller and Winograd (JACM 1966), in the form that Kennedy gives
//! it (SETL Newsletter 24, 1971): the register configurations worth keeping after each step.
//!
//! `trace` and the `horwitz` allocator differ only in how they generate the next nodes.

use super::configuration::Configuration;
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use std::cmp::Reverse;

/// A configuration, and the cheapest way found of reaching it.
#[derive(Clone)]
pub(crate) struct Node<I> {
    pub configuration: Configuration<I>,
    /// The loads and stores on the way.
    pub weight: u64,
    /// The last eviction on the way that the history has.
    latest: Option<HistoryId>,
    /// The eviction that made this node. It enters the history only if the node is kept.
    victim: Option<I>,
}

impl<I: EntityRef> Node<I> {
    /// The node reached by evicting `victim`, which costs a store if it is modified.
    pub fn evicting(&self, victim: I) -> Self {
        let mut child = Self { victim: Some(victim), ..self.clone() };
        child.weight += u64::from(child.configuration.remove(victim));
        child
    }

    /// Brings the index into a register, which costs a load unless it is there.
    pub fn refer(&mut self, index: I, is_modified: bool) {
        self.weight += u64::from(self.configuration.insert(index, is_modified));
    }
}

/// `S` names a step, in whatever way suits the caller.
#[derive(Clone, Copy)]
pub(crate) struct Eviction<I, S> {
    pub step: S,
    pub victim: I,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct HistoryId(u32);
entity_impl!(HistoryId);

/// The history is a tree, in which the nodes' paths share their beginnings.
struct HistoryEntry<I, S> {
    eviction: Eviction<I, S>,
    previous: Option<HistoryId>,
}

pub(crate) struct Frontier<I, S> {
    pub nodes: Vec<Node<I>>,
    /// The most nodes to keep. Past it the heaviest go, and the result is no longer proven.
    pub cap: usize,
    pub is_exact: bool,
    pub generated: u64,
    pub kept: u64,
    /// Pairs of nodes compared, times their size: a measure of the work done.
    pub work: u64,
    history: PrimaryMap<HistoryId, HistoryEntry<I, S>>,
}

impl<I: EntityRef, S: Copy> Frontier<I, S> {
    pub fn new(initial: Configuration<I>, cap: usize) -> Self {
        let nodes = vec![Node { configuration: initial, weight: 0, latest: None, victim: None }];
        let history = PrimaryMap::new();
        Self { nodes, cap, is_exact: true, generated: 0, kept: 0, work: 0, history }
    }

    /// Replaces each node by those that `generate` makes of it, with one eviction at most.
    pub fn advance(&mut self, step: S, mut generate: impl FnMut(Node<I>, &mut Vec<Node<I>>)) {
        let mut children = Vec::with_capacity(2 * self.nodes.len());
        for node in self.nodes.drain(..) {
            generate(node, &mut children);
        }
        self.generated += children.len() as u64;
        self.cleanse(children);
        self.kept += self.nodes.len() as u64;
        for node in &mut self.nodes {
            if let Some(victim) = node.victim.take() {
                let eviction = Eviction { step, victim };
                node.latest =
                    Some(self.history.push(HistoryEntry { eviction, previous: node.latest }));
            }
        }
    }

    /// Kennedy's `cleanse`: drops each node that a lighter one can turn into for no more than their
    /// difference, since whatever can follow it can follow that one as cheaply.
    fn cleanse(&mut self, mut children: Vec<Node<I>>) {
        // In this order, a node comes after all that make it needless.
        children.sort_by_key(|Node { weight, configuration, .. }| {
            (*weight, configuration.modified().count(), Reverse(configuration.len()))
        });
        for node in children {
            let dominates = |kept: &Node<I>| {
                kept.weight + kept.configuration.cost(&node.configuration) <= node.weight
            };
            let dominator = self.nodes.iter().position(dominates);
            let compared = dominator.map_or(self.nodes.len(), |place| place + 1);
            self.work += (compared * node.configuration.len()) as u64;
            if dominator.is_some() {
                continue;
            }
            if self.nodes.len() >= self.cap {
                self.is_exact = false;
                return;
            }
            self.nodes.push(node);
        }
    }

    /// Kennedy's `findalloc`: the evictions, in order, on the way to the node that is lightest
    /// after `final_cost` is added.
    pub fn find_allocation(
        &self,
        final_cost: impl Fn(&Configuration<I>) -> u64,
    ) -> Vec<Eviction<I, S>> {
        let best =
            self.nodes.iter().min_by_key(|node| node.weight + final_cost(&node.configuration));
        let mut latest = best.expect("the lightest node is always kept").latest;
        let mut evictions = Vec::new();
        while let Some(id) = latest {
            evictions.push(self.history[id].eviction);
            latest = self.history[id].previous;
        }
        evictions.reverse();
        evictions
    }
}
