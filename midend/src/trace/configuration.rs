//! What the registers hold: a set of indices, each modified or not.

use cranelift_entity::EntityRef;
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::marker::PhantomData;

/// An index and its state. It is packed into one word, since the search does little but copy and
/// compare these.
#[derive(Clone, Copy, PartialEq)]
struct Entry(u32);

impl Entry {
    fn new(index: usize, is_modified: bool) -> Self {
        Self((index as u32) << 1 | u32::from(is_modified))
    }

    fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    fn is_modified(self) -> bool {
        self.0 & 1 == 1
    }
}

/// `I` is what a register can hold: an index of a trace, or a variable.
#[derive(Clone, PartialEq)]
pub(crate) struct Configuration<I> {
    /// By ascending index.
    entries: SmallVec<[Entry; 8]>,
    indices: PhantomData<I>,
}

impl<I: EntityRef> Configuration<I> {
    pub fn new() -> Self {
        Self { entries: SmallVec::new(), indices: PhantomData }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn modified(&self) -> impl Iterator<Item = I> + Clone {
        self.entries.iter().filter(|entry| entry.is_modified()).map(|entry| I::new(entry.index()))
    }

    pub fn unmodified(&self) -> impl Iterator<Item = I> + Clone {
        self.entries.iter().filter(|entry| !entry.is_modified()).map(|entry| I::new(entry.index()))
    }

    fn place(&self, index: I) -> Result<usize, usize> {
        self.entries.binary_search_by_key(&index.index(), |entry| entry.index())
    }

    pub fn contains(&self, index: I) -> bool {
        self.place(index).is_ok()
    }

    /// Says whether the index is new. A modified index stays so.
    pub fn insert(&mut self, index: I, is_modified: bool) -> bool {
        let (entry, place) = (Entry::new(index.index(), is_modified), self.place(index));
        match place {
            Ok(place) if is_modified => self.entries[place] = entry,
            Ok(_) => {}
            Err(place) => self.entries.insert(place, entry),
        }
        place.is_err()
    }

    /// Says whether the index was there and modified, so that it needs a store.
    pub fn remove(&mut self, index: I) -> bool {
        self.place(index).is_ok_and(|place| self.entries.remove(place).is_modified())
    }

    /// Kennedy's `cost`: the loads and stores that turn this configuration into `other`.
    pub fn cost(&self, other: &Self) -> u64 {
        // Both lists ascend, so one pass finds the indices that they share.
        let (mut shared, mut modified_in_both) = (0, 0);
        let (mut mine, mut theirs) = (0, 0);
        while let (Some(a), Some(b)) = (self.entries.get(mine), other.entries.get(theirs)) {
            let order = a.index().cmp(&b.index());
            if order == Ordering::Equal {
                shared += 1;
                modified_in_both += usize::from(a.is_modified() && b.is_modified());
            }
            mine += usize::from(order != Ordering::Greater);
            theirs += usize::from(order != Ordering::Less);
        }
        let (loads, stores) = (other.len() - shared, self.modified().count() - modified_in_both);
        (loads + stores) as u64
    }
}
