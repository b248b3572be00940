//! Sets of the objects that a value may point into.

use cranelift_entity::entity_impl;
use smallvec::SmallVec;

/// A global, a frame object in any call of its function, or one of the two below.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Object(u32);
entity_impl!(Object, "object");

impl Object {
    /// Stands for every object whose address has gone where the analysis does not follow.
    pub const ESCAPED: Self = Self(0);
    /// Stands for all constant data that holds no address.
    pub const CONSTANT: Self = Self(1);
    pub const FIRST_NAMED: usize = 2;
}

/// It is empty for a value that was not made from any address. An access through such a value is
/// taken to touch anything.
#[derive(Clone, Default)]
pub(crate) struct Targets(SmallVec<[Object; 4]>);

impl Targets {
    pub fn of(object: Object) -> Self {
        Self(SmallVec::from_slice(&[object]))
    }

    /// What stands for a set that was given up. Constants never escape, so they are named too.
    pub fn anything_escaped() -> Self {
        Self(SmallVec::from_slice(&[Object::ESCAPED, Object::CONSTANT]))
    }

    /// Sorted.
    pub fn objects(&self) -> &[Object] {
        &self.0
    }

    pub fn contains(&self, object: Object) -> bool {
        self.0.binary_search(&object).is_ok()
    }

    /// Says whether that added any.
    pub fn extend(&mut self, objects: impl IntoIterator<Item = Object>) -> bool {
        let before = self.0.len();
        for object in objects {
            if let Err(place) = self.0.binary_search(&object) {
                self.0.insert(place, object);
            }
        }
        self.0.len() > before
    }

    pub fn union(mut self, other: &Self) -> Self {
        self.extend(other.0.iter().copied());
        self
    }
}
