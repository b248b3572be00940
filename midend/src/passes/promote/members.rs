//! Names for the places of one chain, and sets of them.

use cranelift_entity::entity_impl;

/// One of a chain's places.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct MemberId(u32);
entity_impl!(MemberId, "member");

/// Some of a chain's places.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct MemberSet(u16);

impl MemberSet {
    pub const CAPACITY: usize = u16::BITS as usize;
    pub const EMPTY: Self = Self(0);
    /// Where a search for a greatest fixed point starts.
    pub const FULL: Self = Self(u16::MAX);

    fn bit(member: MemberId) -> u16 {
        1 << member.0
    }

    pub fn contains(self, member: MemberId) -> bool {
        self.0 & Self::bit(member) != 0
    }

    pub fn insert(&mut self, member: MemberId) {
        self.0 |= Self::bit(member);
    }

    pub fn remove(&mut self, member: MemberId) {
        self.0 &= !Self::bit(member);
    }

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// In ascending order.
    pub fn iter(self) -> impl Iterator<Item = MemberId> {
        (0..u16::BITS).map(MemberId).filter(move |&member| self.contains(member))
    }
}
