//! The interference graph. Its first K nodes are the registers, which are precoloured; the live
//! ranges follow.

use crate::allocators::toolkit::virtual_code::RangeId;
use crate::regalloc::{Reg, RegSet};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node(u32);
entity_impl!(Node);

impl From<Reg> for Node {
    fn from(reg: Reg) -> Self {
        Self::new(reg.index() - 1)
    }
}

/// The more frequent a move, the lower its number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct MoveId(u32);
entity_impl!(MoveId);

/// A move that goes away if its ends get one colour.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub ends: [Node; 2],
    pub frequency: f64,
}

/// As in the paper, the edges are kept twice: as a set to test, and as lists to go through.
#[derive(Clone)]
pub(super) struct Edges {
    set: FxHashSet<(Node, Node)>,
    /// A register's list stays empty: it would be long, and no step needs it.
    pub adjacent: PrimaryMap<Node, Vec<Node>>,
    k: usize,
}

impl Edges {
    pub fn contains(&self, a: Node, b: Node) -> bool {
        self.set.contains(&(a.min(b), a.max(b)))
    }

    /// Says whether the edge is new.
    pub fn add(&mut self, a: Node, b: Node) -> bool {
        if a == b || !self.set.insert((a.min(b), a.max(b))) {
            return false;
        }
        for (from, to) in [(a, b), (b, a)] {
            if from.index() >= self.k {
                self.adjacent[from].push(to);
            }
        }
        true
    }
}

pub(super) struct InterferenceGraph {
    pub k: usize,
    pub edges: Edges,
    pub moves: PrimaryMap<MoveId, Move>,
    /// Moves that are no part of the graph. They only decide between colours that are free.
    pub preferences: Vec<Move>,
    /// The ranges that stand for registers, and share those registers' nodes.
    pub pinned: BTreeMap<RangeId, Reg>,
    /// The other ranges that spilling has not removed from the code, in order.
    pub ranges: Vec<RangeId>,
    /// The registers that calls clobber while the range is live.
    pub clobbered: SecondaryMap<RangeId, RegSet>,
}

impl InterferenceGraph {
    /// With nodes for `k` registers and so many ranges, and no edges.
    pub fn new(k: usize, ranges: usize) -> Self {
        let adjacent = vec![Vec::new(); k + ranges].into();
        Self {
            k,
            edges: Edges { set: FxHashSet::default(), adjacent, k },
            moves: PrimaryMap::new(),
            preferences: Vec::new(),
            pinned: BTreeMap::new(),
            ranges: Vec::new(),
            clobbered: SecondaryMap::new(),
        }
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + use<> {
        self.edges.adjacent.keys()
    }

    pub fn node(&self, range: RangeId) -> Node {
        self.pinned.get(&range).map_or(Node::new(self.k + range.index()), |&reg| reg.into())
    }

    pub fn range(&self, node: Node) -> Option<RangeId> {
        node.index().checked_sub(self.k).map(RangeId::new)
    }

    pub fn is_precoloured(&self, node: Node) -> bool {
        node.index() < self.k
    }

    pub fn precolour(&self, node: Node) -> Option<Reg> {
        self.is_precoloured(node).then(|| Reg::new(node.index() as u8 + 1))
    }
}
