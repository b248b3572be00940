//! Consecutive ids.

use cranelift_entity::{EntityRef, PrimaryMap};

/// The ids from `start` up to, but not including, `end`. As an iterator it gives them in order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct IdRange<K> {
    pub start: K,
    pub end: K,
}

impl<K: EntityRef> IdRange<K> {
    pub fn new(start: K, end: K) -> Self {
        assert!(start.index() <= end.index());
        Self { start, end }
    }

    /// The first `count` ids.
    pub fn first(count: usize) -> Self {
        Self::new(K::new(0), K::new(count))
    }

    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    pub fn len(&self) -> usize {
        self.end.index() - self.start.index()
    }

    pub fn none() -> Self {
        Self::first(0)
    }

    /// The table's entries for these ids.
    pub fn of<V>(self, table: &PrimaryMap<K, V>) -> &[V] {
        &table.as_values_slice()[self.start.index()..self.end.index()]
    }

    pub fn of_mut<V>(self, table: &mut PrimaryMap<K, V>) -> &mut [V] {
        &mut table.values_mut().into_slice()[self.start.index()..self.end.index()]
    }
}

impl<K: EntityRef> Iterator for IdRange<K> {
    type Item = K;

    fn next(&mut self) -> Option<K> {
        let id = (!self.is_empty()).then_some(self.start)?;
        self.start = K::new(id.index() + 1);
        Some(id)
    }
}
