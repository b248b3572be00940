//! Where the return address is saved and restored.
//!
//! The link is one value with one register. It arrives there, every call clobbers it, and every
//! leave uses it. So it is shrink-wrapped, by the problem's frequencies.

use super::{OpKind, Problem};
use crate::analysis::{Point, Transfer, shrink_wrap};
use crate::tac::Block;
use cranelift_entity::SecondaryMap;

#[derive(Default)]
pub struct LinkPlan {
    pub at_start: SecondaryMap<Block, Option<Transfer>>,
    /// Before the block's last op.
    pub at_end: SecondaryMap<Block, Option<Transfer>>,
    pub is_saved: bool,
}

impl LinkPlan {
    pub fn new(problem: &Problem) -> Self {
        let (cfg, last_op) = (problem.cfg(), |block| problem.op(problem.last_op(block)));
        let may_leave = cfg.leading_to(|block| last_op(block).kind == OpKind::Leave);
        let has_call = |block| problem.ops_in(block).any(|(_, op)| op.is_call());
        let frequency = |point| match point {
            Point::Start(block) => problem.frequency(block),
            Point::End(block) => last_op(block).frequency,
        };

        let mut plan = Self::default();
        for (point, transfer) in shrink_wrap(cfg, &may_leave, has_call, frequency) {
            plan.is_saved = true;
            match point {
                Point::Start(block) => plan.at_start[block] = Some(transfer),
                Point::End(block) => plan.at_end[block] = Some(transfer),
            }
        }
        plan
    }
}
