//! Where the return address is saved and restored.
//!
//! The link is one value with one register. It arrives there, every call clobbers it, and every
//! leave uses it. So its best saves and restores are a minimum cut, by the problem's frequencies.

use super::{OpKind, Problem};
use crate::analysis::Cfg;
use crate::support::{Residence, Solved, State};
use crate::tac::Block;
use cranelift_entity::SecondaryMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Transfer {
    Save,
    Restore,
}

#[derive(Default)]
pub struct LinkPlan {
    pub at_start: SecondaryMap<Block, Option<Transfer>>,
    /// Before the block's last op.
    pub at_end: SecondaryMap<Block, Option<Transfer>>,
    pub is_saved: bool,
}

/// The link's state in each block from which the function can still leave. Elsewhere it is dead.
type States = SecondaryMap<Block, Option<State>>;

impl LinkPlan {
    pub fn new(problem: &Problem) -> Self {
        if !problem.ops().any(|(_, op)| op.is_call()) {
            return Self::default();
        }
        let (states, solved) = cut(problem);
        let (cfg, mut plan) = (problem.cfg(), Self::default());
        for from in cfg.blocks() {
            let Some(before) = states[from] else { continue };
            plan.is_saved |= !solved.is_stale(before);
            if from == Block::ENTRY && !solved.is_stale(before) {
                plan.at_start[from] = Some(Transfer::Save);
            }
            if leaves(problem, from) && !solved.is_resident(before) {
                plan.at_end[from] = Some(Transfer::Restore);
            }
            for &to in cfg.successors(from) {
                let transfer = match states[to] {
                    Some(after) if solved.stores_between(before, after) => Transfer::Save,
                    Some(after) if solved.loads_between(before, after) => Transfer::Restore,
                    _ => continue,
                };
                match cfg.successors(from) {
                    [_] => plan.at_end[from] = Some(transfer),
                    _ => plan.at_start[to] = Some(transfer),
                }
            }
        }
        plan
    }
}

fn leaves(problem: &Problem, block: Block) -> bool {
    problem.op(problem.last_op(block)).kind == OpKind::Leave
}

fn cut(problem: &Problem) -> (States, Solved) {
    let cfg = problem.cfg();
    let may_leave = cfg.closure(cfg.blocks().filter(|&it| leaves(problem, it)), Cfg::predecessors);
    let (mut residence, mut states) = (Residence::default(), States::new());
    for block in cfg.blocks().filter(|&block| may_leave[block]) {
        let state = *states[block].insert(residence.state());
        // It arrives in its register, and is saved at once unless it stays stale.
        if block == Block::ENTRY {
            residence.access_unless(state.stale, problem.frequency(block));
        }
        if problem.ops_in(block).any(|(_, op)| op.is_call()) {
            residence.forbid(state.resident);
        }
        if leaves(problem, block) {
            residence.access_unless(state.resident, problem.op(problem.last_op(block)).frequency);
        }
    }
    for (from, to) in cfg.edges() {
        if let (Some(before), Some(after)) = (states[from], states[to]) {
            let frequency = problem.edge_frequency(from, to);
            residence.load_between(before, after, frequency);
            residence.store_between(before, after, frequency);
        }
    }
    (states, residence.solve())
}
