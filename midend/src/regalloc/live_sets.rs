//! The walk through a block, with the live variables at each op.

use super::{Lifetimes, Op, OpId, Problem};
use crate::tac::{Block, Var};
use std::rc::Rc;

/// An op, between the sets of variables that are live around it.
#[non_exhaustive]
pub struct LiveAt<'a> {
    pub id: OpId,
    pub op: &'a Op,
    before: Rc<Vec<Var>>,
    after: Rc<Vec<Var>>,
}

impl LiveAt<'_> {
    /// Sorted.
    pub fn before(&self) -> &[Var] {
        &self.before
    }

    /// Sorted.
    pub fn after(&self) -> &[Var] {
        &self.after
    }

    /// The variables that are live on both sides, with the same value.
    pub fn across(&self) -> impl Iterator<Item = Var> {
        self.after.iter().copied().filter(|&var| !self.op.replaces(var))
    }
}

impl Problem {
    /// The block's ops in order, each with what is [live](Self::live) around it.
    pub fn live_sets(&self, block: Block) -> impl Iterator<Item = LiveAt<'_>> {
        self.walk(self.live(), block)
    }

    /// The block's ops in order, each with what is [needed](Self::needed) around it.
    pub fn needed_sets(&self, block: Block) -> impl Iterator<Item = LiveAt<'_>> {
        self.walk(self.needed(), block)
    }

    fn walk<'a>(
        &'a self,
        lifetimes: &'a Lifetimes,
        block: Block,
    ) -> impl Iterator<Item = LiveAt<'a>> {
        let mut before = Rc::new(Vec::new());
        let mut after = Rc::new(lifetimes.blocks().live_in(block).to_vec());
        self.ops_in(block).map(move |(id, op)| {
            // The two sets take turns. Unless the caller has kept the last item, none is allocated.
            std::mem::swap(&mut before, &mut after);
            let next = Rc::make_mut(&mut after);
            next.clone_from(&before);
            lifetimes.advance(id, next);
            LiveAt { id, op, before: before.clone(), after: after.clone() }
        })
    }
}
