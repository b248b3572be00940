//! A cost over yes/no flags, of the kind that a minimum cut can minimise.

use super::IdRange;
use cranelift_entity::{PrimaryMap, entity_impl};

/// A 0-1 variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Flag(u32);
entity_impl!(Flag, "flag");

/// A value for each flag.
pub(crate) type Flags = PrimaryMap<Flag, bool>;

/// The weight of a pair that must never be paid.
pub(crate) const NEVER: i64 = 1 << 60;

/// Costs `weight` if flag `set` is true while flag `unset` is false.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Pair<C = i64> {
    pub set: Flag,
    pub unset: Flag,
    pub weight: C,
}

/// It is zero when every flag is false. Only one in whole numbers can be minimised.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Objective<C = i64> {
    /// What each flag costs when true. A negative cost is a saving.
    pub costs: PrimaryMap<Flag, C>,
    pub pairs: Vec<Pair<C>>,
}

impl Objective {
    pub fn flags(&self) -> IdRange<Flag> {
        IdRange::first(self.costs.len())
    }

    pub fn all_false(&self) -> Flags {
        vec![false; self.costs.len()].into()
    }

    pub fn value(&self, flags: &Flags) -> i64 {
        self.value_of_terms(self.flags(), &self.pairs, flags)
    }

    /// What these flags' own costs and these pairs add to the value.
    pub fn value_of_terms(&self, own: IdRange<Flag>, pairs: &[Pair], flags: &Flags) -> i64 {
        let costs = own.filter(|&flag| flags[flag]).map(|flag| self.costs[flag]);
        let paid = pairs.iter().filter(|pair| flags[pair.set] && !flags[pair.unset]);
        costs.sum::<i64>() + paid.map(|pair| pair.weight).sum::<i64>()
    }

    /// A cost that outweighs all that these flags could save, and so keeps any of them false.
    pub fn prohibitive_cost(&self, flags: IdRange<Flag>) -> i64 {
        flags.map(|flag| (-self.costs[flag]).max(0)).sum::<i64>() + 1
    }
}
