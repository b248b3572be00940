//! Disjoint sets of ids.

use cranelift_entity::{EntityRef, PrimaryMap};

pub(crate) struct UnionFind<K: EntityRef> {
    /// A set's root is its own parent.
    parents: PrimaryMap<K, K>,
}

impl<K: EntityRef> UnionFind<K> {
    /// The first `size` ids, each in a set of its own.
    pub fn new(size: usize) -> Self {
        Self { parents: (0..size).map(K::new).collect() }
    }

    /// Adds the next id, in a set of its own.
    pub fn push(&mut self) -> K {
        self.parents.push(self.parents.next_key())
    }

    /// The root of the item's set.
    pub fn find(&mut self, mut item: K) -> K {
        while self.parents[item] != item {
            // Skipping a generation halves the path for the next search.
            self.parents[item] = self.parents[self.parents[item]];
            item = self.parents[item];
        }
        item
    }

    /// The root of `kept`'s set becomes the root of both.
    pub fn union(&mut self, kept: K, absorbed: K) {
        let (kept, absorbed) = (self.find(kept), self.find(absorbed));
        self.parents[absorbed] = kept;
    }
}
