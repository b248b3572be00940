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
    ends: SmallVec<[Var; 4]>,
    begins: SmallVec<[Var; 4]>,
}

impl Lifetimes {
    pub(crate) fn of_uses(cfg: &Cfg, variables: usize, ops: &PrimaryMap<OpId, Op>) -> Self {
        Self::new(cfg, variables, ops, |_| &[])
    }

    pub(crate) fn of_uses_and_flushes(
        cfg: &Cfg,
        variables: usize,
        ops: &PrimaryMap<OpId, Op>,
    ) -> Self {
        Self::new(cfg, variables, ops, |op| &op.flushes)
    }

    fn new(
        cfg: &Cfg,
        variables: usize,
        ops: &PrimaryMap<OpId, Op>,
        also_read: fn(&Op) -> &[Var],
    ) -> Self {
        let same_block = |a: &Op, b: &Op| a.origin.block == b.origin.block;
        let by_block: PrimaryMap<Block, &[Op]> =
            ops.as_values_slice().chunk_by(same_block).collect();
        let blocks = Liveness::compute(cfg, variables, |block, access| {
            for op in by_block[block] {
                op.uses.iter().chain(also_read(op)).for_each(|&var| access(var, Access::Read));
                op.overwrites.iter().chain(&op.def).for_each(|&var| access(var, Access::Write));
            }
        });

        let mut changes = vec![Changes::default(); ops.len()];
        let mut live = LiveSet::new(variables);
        let mut current = None;
        for (op, Changes { ends, begins }) in ops.values().zip(&mut changes).rev() {
            if current.replace(op.origin.block) != Some(op.origin.block) {
                live.reset(blocks.live_out(op.origin.block));
            }
            let read = [&op.uses[..], also_read(op)];
            let written = [&op.overwrites[..], op.def.as_slice()];
            for &var in read.into_iter().chain(written).flatten() {
                if let (false, Err(place)) = (live.contains(var), ends.binary_search(&var)) {
                    ends.insert(place, var);
                }
            }
            written
                .into_iter()
                .flatten()
                .filter(|&&var| live.remove(var))
                .for_each(|&var| begins.push(var));
            read.into_iter().flatten().for_each(|&var| _ = live.insert(var));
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
