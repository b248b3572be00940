//! Data structures that know nothing of TAC.

mod id_range;
mod min_cut;
mod objective;
mod prefix_sums;
mod residence;
mod union_find;

pub(crate) use id_range::IdRange;
pub(crate) use min_cut::MinCut;
pub(crate) use objective::{Flag, Flags, NEVER, Objective, Pair};
pub(crate) use prefix_sums::{PrefixSums, coverage};
pub(crate) use residence::{Residence, Solved, State, whole_unit};
pub(crate) use union_find::UnionFind;
