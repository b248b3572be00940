//! Liveness at every op of a problem.

use super::{Op, OpId};
use crate::analysis::{Access, Cfg, LiveSet, Liveness};
use crate::tac::{Block, Var};
use cranelift_entity::PrimaryMap;
use smallvec::SmallVec;

/// The live variables at the ends of each block, and where in a block each one dies.
pub struct Lifetimes {
    blocks: Liveness,
    changes: PrimaryMap<OpId, Changes>,
}

#[derive(Clone, Default)]
struct Changes {
    /// What the op mentions, and is dead after it. Sorted.
    ends: SmallVec<[Var; 4]>,
    /// What the op writes, and is live after it.
    begins: SmallVec<[Var; 4]>,
}

impl Lifetimes {
    pub(super) fn of_uses(cfg: &Cfg, variables: usize, ops: &PrimaryMap<OpId, Op>) -> Self {
        Self::new(cfg, variables, ops, |_| &[])
    }

    pub(super) fn of_uses_and_flushes(
        cfg: &Cfg,
        variables: usize,
        ops: &PrimaryMap<OpId, Op>,
    ) -> Self {
        Self::new(cfg, variables, ops, |op| &op.flushes)
    }

    fn new<'a>(
        cfg: &Cfg,
        variables: usize,
        ops: &'a PrimaryMap<OpId, Op>,
        also_read: fn(&Op) -> &[Var],
    ) -> Self {
        let same_block = |a: &Op, b: &Op| a.origin.block == b.origin.block;
        let by_block: PrimaryMap<Block, &[Op]> =
            ops.as_values_slice().chunk_by(same_block).collect();
        let reads = |op: &'a Op| op.uses.iter().chain(also_read(op)).copied();

        // First the sets at the ends of the blocks.
        let blocks = Liveness::compute(cfg, variables, |block, access| {
            for op in by_block[block] {
                for var in reads(op) {
                    access(var, Access::Read);
                }
                for var in op.writes() {
                    access(var, Access::Write);
                }
            }
        });

        // Then each block backwards, with `live` as the set after the op.
        let mut changes = Vec::with_capacity(ops.len());
        let mut live = LiveSet::new(variables);
        for (block, ops) in &by_block {
            let first = changes.len();
            live.reset(blocks.live_out(block));
            for op in ops.iter().rev() {
                let mut change = Changes::default();
                change.ends.extend(reads(op).chain(op.writes()).filter(|&var| !live.contains(var)));
                change.ends.sort_unstable();
                change.ends.dedup();
                for var in op.writes() {
                    if live.remove(var) {
                        change.begins.push(var);
                    }
                }
                for var in reads(op) {
                    live.insert(var);
                }
                changes.push(change);
            }
            changes[first..].reverse();
        }
        Self { blocks, changes: changes.into() }
    }

    pub fn blocks(&self) -> &Liveness {
        &self.blocks
    }

    /// The variables that the op mentions and that are dead after it. Sorted.
    pub fn ends(&self, op: OpId) -> &[Var] {
        &self.changes[op].ends
    }

    pub fn ends_at(&self, op: OpId, var: Var) -> bool {
        self.changes[op].ends.binary_search(&var).is_ok()
    }

    /// Turns the sorted set that is live before the op into the set after it.
    pub fn advance(&self, op: OpId, live: &mut Vec<Var>) {
        live.retain(|&var| !self.ends_at(op, var));
        for &var in &self.changes[op].begins {
            if let Err(place) = live.binary_search(&var) {
                live.insert(place, var);
            }
        }
    }
}
