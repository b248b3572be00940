//! Data structures that know nothing of compilers.

mod id_range;
mod prefix_sums;
mod union_find;

pub(crate) use id_range::IdRange;
pub(crate) use prefix_sums::{PrefixSums, coverage};
pub(crate) use union_find::UnionFind;
