//! Where the return address is saved and restored. It depends on the code alone, so it costs every
//! allocator the same.
//!
//! The address is in the frame within the blocks that lie between a first and a last call. Control
//! enters and leaves that region at most once, and a path that avoids it pays nothing.

use cranelift_entity::SecondaryMap;
use quadc_midend::analysis::Cfg;
use quadc_midend::regalloc::{Op, OpKind, Problem};
use quadc_midend::tac::Block;

#[derive(Clone, Copy)]
pub(crate) enum Transfer {
    Save,
    Restore,
}

#[derive(Default)]
pub(crate) struct LinkPlan {
    pub at_start: SecondaryMap<Block, Option<Transfer>>,
    pub at_end: SecondaryMap<Block, Option<Transfer>>,
    pub is_saved: bool,
}

impl LinkPlan {
    pub fn new(problem: &Problem) -> Self {
        let cfg = problem.cfg();
        let has = |block, test: fn(&Op) -> bool| problem.ops_in(block).any(|(_, op)| test(op));
        // A call needs the link saved only if the function can still return afterwards.
        let may_return = cfg.closure(
            cfg.blocks().filter(|&it| has(it, |op| op.kind == OpKind::Leave)),
            Cfg::predecessors,
        );
        let calls = || cfg.blocks().filter(|&block| may_return[block] && has(block, Op::is_call));
        let after_call = cfg.closure(calls(), Cfg::successors);
        let before_call = cfg.closure(calls(), Cfg::predecessors);
        let in_frame = |block| after_call[block] && before_call[block];

        // It is saved on each edge into the region, and restored on each edge out.
        let mut plan = Self { is_saved: calls().next().is_some(), ..Self::default() };
        plan.at_start[Block::ENTRY] = in_frame(Block::ENTRY).then_some(Transfer::Save);
        for from in cfg.blocks() {
            let transfer = |stays_in_frame| match (in_frame(from), stays_in_frame) {
                (false, true) => Some(Transfer::Save),
                (true, false) => Some(Transfer::Restore),
                _ => None,
            };
            match *cfg.successors(from) {
                [] => plan.at_end[from] = transfer(false),
                [to] => plan.at_end[from] = transfer(in_frame(to)),
                ref targets => {
                    for &to in targets.iter().filter(|&&to| may_return[to]) {
                        plan.at_start[to] = transfer(in_frame(to));
                    }
                }
            }
        }
        plan
    }
}
