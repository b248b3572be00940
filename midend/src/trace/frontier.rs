//! The search of Horwitz, Karp, Miller and Winograd (JACM 1966), in the form that Kennedy gives
//! it (SETL Newsletter 24, 1971): the register configurations worth keeping after each step.
//!
//! `trace` and the `horwitz` allocator differ only in how they generate the next nodes.

use smallvec::SmallVec;

/// What the registers hold: indices, each with a flag for "modified".
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Configuration {
    /// `2 * index + modified`, ascending.
    entries: SmallVec<[u32; 8]>,
}

impl Configuration {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, bool)> + Clone {
        self.entries.iter().map(|entry| (entry / 2, entry % 2 == 1))
    }

    fn place(&self, index: u32) -> Result<usize, usize> {
        self.entries.binary_search_by_key(&index, |entry| entry / 2)
    }

    pub fn contains(&self, index: u32) -> bool {
        self.place(index).is_ok()
    }

    /// Says whether the index is new. A modified index stays so.
    pub fn insert(&mut self, index: u32, is_modified: bool) -> bool {
        let place = self.place(index);
        match place {
            Ok(place) => self.entries[place] |= u32::from(is_modified),
            Err(place) => self.entries.insert(place, 2 * index + u32::from(is_modified)),
        }
        place.is_err()
    }

    /// Says whether the index was there and modified.
    pub fn remove(&mut self, index: u32) -> bool {
        self.place(index).is_ok_and(|place| self.entries.remove(place) % 2 == 1)
    }

    pub fn modified(&self) -> u64 {
        self.iter().filter(|&(_, is_modified)| is_modified).count() as u64
    }

    /// Kennedy's `cost`: the loads and stores that turn this configuration into `other`.
    fn cost(&self, other: &Self) -> u64 {
        let (mut kept, mut still_modified) = (0, 0);
        let (mut mine, mut theirs) = (&self.entries[..], &other.entries[..]);
        while let (Some(a), Some(b)) = (mine.first(), theirs.first()) {
            if a / 2 == b / 2 {
                kept += 1;
                still_modified += u64::from(a & b & 1);
            }
            (mine, theirs) =
                (&mine[usize::from(a / 2 <= b / 2)..], &theirs[usize::from(b / 2 <= a / 2)..]);
        }
        (other.len() as u64 - kept) + (self.modified() - still_modified)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Node {
    pub configuration: Configuration,
    /// The least cost found of reaching the configuration.
    pub weight: u64,
    /// The last recorded eviction on the way here.
    parent: Option<u32>,
    /// The eviction that made this node, until `cleanse` records it.
    evicted: Option<u32>,
}

impl Node {
    /// The node reached by evicting `victim`, which costs a store if it is modified.
    pub fn evicting(&self, victim: u32) -> Self {
        let mut child = Self { evicted: Some(victim), ..self.clone() };
        child.weight += u64::from(child.configuration.remove(victim));
        child
    }
}

struct Eviction {
    parent: Option<u32>,
    step: u32,
    victim: u32,
}

pub(crate) struct Frontier {
    pub nodes: Vec<Node>,
    /// The most nodes to keep. Past it the heaviest go, and the result is no longer proven.
    pub cap: usize,
    pub is_exact: bool,
    pub generated: u64,
    pub kept: u64,
    /// Pairs of nodes compared, times their size: a measure of the work done.
    pub work: u64,
    history: Vec<Eviction>,
}

impl Frontier {
    pub fn new(initial: Configuration, cap: usize) -> Self {
        let nodes = vec![Node { configuration: initial, ..Node::default() }];
        Self { nodes, cap, is_exact: true, generated: 0, kept: 0, work: 0, history: Vec::new() }
    }

    /// Replaces each node by those that `generate` makes of it, with one eviction at most.
    pub fn advance(&mut self, step: usize, mut generate: impl FnMut(Node, &mut Vec<Node>)) {
        let mut newer = Vec::with_capacity(2 * self.nodes.len());
        self.nodes.drain(..).for_each(|node| generate(node, &mut newer));
        self.generated += newer.len() as u64;
        self.cleanse(newer);
        self.kept += self.nodes.len() as u64;
        for node in &mut self.nodes {
            if let Some(victim) = node.evicted.take() {
                self.history.push(Eviction { parent: node.parent, step: step as u32, victim });
                node.parent = Some(self.history.len() as u32 - 1);
            }
        }
    }

    /// Drops each node that a lighter one can turn into for no more than their difference.
    fn cleanse(&mut self, mut newer: Vec<Node>) {
        newer.sort_by_key(|node| {
            (node.weight, node.configuration.modified(), usize::MAX - node.configuration.len())
        });
        for node in newer {
            let dominates = |kept: &Node| {
                kept.weight + kept.configuration.cost(&node.configuration) <= node.weight
            };
            let dominator = self.nodes.iter().position(dominates);
            self.work += (dominator.map_or(self.nodes.len(), |place| place + 1)
                * node.configuration.len()) as u64;
            if dominator.is_none() && self.nodes.len() >= self.cap {
                self.is_exact = false;
                return;
            }
            self.nodes.extend(dominator.is_none().then_some(node));
        }
    }

    /// Kennedy's `findalloc`: the evictions, as (step, victim) in order, on the way to the node
    /// that is lightest after `final_cost` is added.
    pub fn best_evictions(&self, final_cost: impl Fn(&Configuration) -> u64) -> Vec<(usize, u32)> {
        let best =
            self.nodes.iter().min_by_key(|node| node.weight + final_cost(&node.configuration));
        let chain = std::iter::successors(best.and_then(|node| node.parent), |&at| {
            self.history[at as usize].parent
        });
        let eviction = |at: u32| &self.history[at as usize];
        let mut evictions: Vec<_> =
            chain.map(eviction).map(|it| (it.step as usize, it.victim)).collect();
        evictions.reverse();
        evictions
    }
}
