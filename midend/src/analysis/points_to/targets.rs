//! What a value may point into, and what an access may touch.

use cranelift_entity::entity_impl;
use smallvec::SmallVec;

/// A global, a frame object in any call of its function, all the blocks of one site, or one of the three below.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Object(u32);
entity_impl!(Object, "object");

impl Object {
    /// Stands for every object whose address has gone where the analysis does not follow.
    pub const ESCAPED: Self = Self(0);
    /// Stands for all constant data that holds no address.
    pub const CONSTANT: Self = Self(1);
    /// The machine's word for `errno`.
    pub const ERRNO: Self = Self(2);
    pub const FIRST_NAMED: usize = 3;
}

/// What a value may be, other than an address that the analysis has followed.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Number {
    #[default]
    Never,
    /// Zero, which is the address of nothing.
    Zero,
    /// Any number. That may be the address of an escaped object, put together again.
    Any,
}

/// What a value may be. The default is that of no value at all, from which the analysis starts.
#[derive(Clone, Default)]
pub(crate) struct Targets {
    /// It may point into these. Sorted.
    objects: SmallVec<[Object; 4]>,
    pub(super) number: Number,
}

impl Targets {
    pub(super) fn of(object: Object) -> Self {
        Self { objects: SmallVec::from_slice(&[object]), number: Number::Never }
    }

    pub(super) fn of_number(number: Number) -> Self {
        Self { objects: SmallVec::new(), number }
    }

    /// What stands for a set that was given up, or comes from outside. Constants never escape, so
    /// they are named too.
    pub(super) fn anything_escaped() -> Self {
        let objects = SmallVec::from_slice(&[Object::ESCAPED, Object::CONSTANT]);
        Self { objects, number: Number::Any }
    }

    pub(super) fn objects(&self) -> &[Object] {
        &self.objects
    }

    pub(super) fn contains(&self, object: Object) -> bool {
        self.objects.binary_search(&object).is_ok()
    }

    pub(super) fn retain(&mut self, is_kept: impl Fn(Object) -> bool) {
        self.objects.retain(|object| is_kept(*object));
    }

    /// Adds all that the other may be, and says whether any of that is new.
    pub(super) fn absorb(&mut self, other: &Self) -> bool {
        let before = (self.objects.len(), self.number);
        for &object in &other.objects {
            if let Err(place) = self.objects.binary_search(&object) {
                self.objects.insert(place, object);
            }
        }
        self.number = self.number.max(other.number);
        (self.objects.len(), self.number) != before
    }
}

/// The objects that an access may touch.
pub(crate) enum Reach {
    Only(Targets),
    /// Any that a pointer can reach.
    Unknown,
}

impl Reach {
    pub fn only(object: Object) -> Self {
        Self::Only(Targets::of(object))
    }

    /// `None` if they are unknown.
    pub fn objects(&self) -> Option<&[Object]> {
        match self {
            Self::Only(targets) => Some(targets.objects()),
            Self::Unknown => None,
        }
    }
}
