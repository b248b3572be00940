//! What `cut` decides for one chain, and `rewrite` carries out.

use super::members::MemberId;
use crate::tac::Block;
use std::ops::Range;

/// Instructions are named by their indices before any change.
#[derive(Default)]
pub(super) struct ChainPlan {
    /// For each block of the region, by ascending index.
    pub changes: Vec<Vec<(usize, Change)>>,
    pub edge_accesses: Vec<EdgeAccess>,
    /// For each block, the ranges of instructions during which a variable is live.
    pub stays: Vec<Vec<Range<usize>>>,
}

/// What becomes of one instruction.
#[derive(Clone, Copy)]
pub(super) enum Change {
    /// `x = a[i]` becomes `x = v`, where `v` is the member's variable.
    Reuse(MemberId),
    /// `x = a[i]` becomes `v = a[i]; x = v`.
    Fill(MemberId),
    /// `a[i] = x` becomes `v = x`, and memory is stale.
    Defer(MemberId),
    /// `a[i] = x` becomes `a[i] = x; v = x`.
    WriteThrough(MemberId),
    /// Just before it, one member's variable takes over another's value.
    Carry { from: MemberId, to: MemberId },
}

/// A new load or store of a member's variable.
pub(super) struct EdgeAccess {
    pub edge: (Block, Block),
    pub member: MemberId,
    pub direction: Direction,
}

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Load,
    Store,
}
