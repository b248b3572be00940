//! Disjoint sets of small integers.

#[derive(Default)]
pub(crate) struct UnionFind {
    parents: Vec<u32>,
}

impl UnionFind {
    pub fn new(size: usize) -> Self {
        Self { parents: (0..size as u32).collect() }
    }

    pub fn push(&mut self) -> usize {
        self.parents.push(self.parents.len() as u32);
        self.parents.len() - 1
    }

    pub fn find(&mut self, mut item: usize) -> usize {
        while self.parents[item] as usize != item {
            self.parents[item] = self.parents[self.parents[item] as usize];
            item = self.parents[item] as usize;
        }
        item
    }

    /// The root of `kept`'s set becomes the root of both.
    pub fn union(&mut self, kept: usize, absorbed: usize) {
        let (kept, absorbed) = (self.find(kept), self.find(absorbed));
        self.parents[absorbed] = kept as u32;
    }
}
