//! Data structures that know nothing of compilers.

mod union_find;

pub(crate) use union_find::UnionFind;
