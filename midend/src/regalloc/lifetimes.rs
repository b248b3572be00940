//! Liveness at every op of a problem.

use super::{Op, OpId};
use crate::analysis::{Access, Cfg, LiveSet, Liveness};
use crate::tac::{Block, Var};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use smallvec::SmallVec;

/// The live variables at the ends of each block, and where in a block each one dies.
pub struct Lifetimes {
    blocks: Liveness,
    ends: SecondaryMap<OpId, SmallVec<[Var; 4]>>,
    begins: SecondaryMap<OpId, SmallVec<[Var; 4]>>,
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

        let mut this = Self { blocks, ends: SecondaryMap::new(), begins: SecondaryMap::new() };
        let mut live = LiveSet::new(variables);
        let mut current = None;
        for (id, op) in ops.iter().rev() {
            if current.replace(op.origin.block) != Some(op.origin.block) {
                live.reset(this.blocks.live_out(op.origin.block));
            }
            let read = || op.uses.iter().chain(also_read(op)).copied();
            let written = || op.overwrites.iter().chain(&op.def).copied();
            let ends = &mut this.ends[id];
            ends.extend(read().chain(written()).filter(|&var| !live.contains(var)));
            ends.sort_unstable();
            ends.dedup();
            this.begins[id].extend(written().filter(|&var| live.remove(var)));
            read().for_each(|var| _ = live.insert(var));
        }
        this
    }

    pub fn blocks(&self) -> &Liveness {
        &self.blocks
    }

    /// The variables that the op mentions and that are dead after it. Sorted.
    pub fn ends(&self, op: OpId) -> &[Var] {
        &self.ends[op]
    }

    pub fn ends_at(&self, op: OpId, var: Var) -> bool {
        self.ends[op].binary_search(&var).is_ok()
    }

    /// Turns the sorted set that is live before the op into the set after it.
    pub fn advance(&self, op: OpId, live: &mut Vec<Var>) {
        live.retain(|&var| !self.ends_at(op, var));
        for &var in &self.begins[op] {
            if let Err(place) = live.binary_search(&var) {
                live.insert(place, var);
            }
        }
    }
}
