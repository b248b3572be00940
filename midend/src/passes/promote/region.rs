//! The blocks in which a chain's values may be in variables.

use super::chains::Chain;
use crate::analysis::{Flow, Liveness};
use crate::tac::{Block, Function, Var};

/// A part of the linear order.
pub(super) struct Region<'a> {
    flow: &'a Flow,
    start: usize,
    pub blocks: &'a [Block],
}

impl<'a> Region<'a> {
    /// From the first access to the last, with each loop around them that a value could go round,
    /// and the block before that. `None` unless there are two accesses, or one and such a loop.
    pub fn new(
        chain: &Chain,
        function: &Function,
        flow: &'a Flow,
        liveness: &Liveness,
    ) -> Option<Self> {
        let (loops, order) = (&flow.loops, flow.loops.linear_order());
        let accesses = || chain.members.values().flat_map(|member| member.blocks.iter().copied());
        let (mut start, mut end) = (accesses().min()?, accesses().max()? + 1);
        let mut has_loop = false;
        for id in accesses().flat_map(|position| loops.around(order[position])) {
            let header = loops.get(id).header;
            // A value can go round the loop only if its address means something at the header.
            let has_value =
                |&var: &Var| function.vars[var].home.is_some() || liveness.is_live_in(header, var);
            if chain.members.values().any(|member| member.leaves.iter().all(has_value)) {
                assert!(header != Block::ENTRY, "nothing jumps to the entry");
                start = start.min(loops.place(header) - 1);
                end = end.max(loops.place(header) + loops.blocks(id).len());
                has_loop = true;
            }
        }
        if !has_loop && accesses().count() < 2 {
            return None;
        }
        Some(Self { flow, start, blocks: &order[start..end] })
    }

    /// The block's position in the region, if it is there.
    pub fn position(&self, block: Block) -> Option<usize> {
        self.flow.loops.place(block).checked_sub(self.start).filter(|&it| it < self.blocks.len())
    }

    /// Every edge with an end in the region.
    pub fn edges(&self) -> Vec<(Block, Block)> {
        let (cfg, mut edges) = (&self.flow.cfg, Vec::new());
        for &block in self.blocks {
            let from_outside =
                cfg.predecessors(block).iter().filter(|&&from| self.position(from).is_none());
            edges.extend(from_outside.map(|&from| (from, block)));
            edges.extend(cfg.successors(block).iter().map(|&to| (block, to)));
        }
        edges
    }
}
