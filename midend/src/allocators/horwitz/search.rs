//! Kennedy's `allocate` and `generate`, for ops in place of single references.
//!
//! His `generate` loads and evicts in one step. Here an op's values first enter every configuration,
//! which may overfill it, and `generate` then only evicts.

use super::look_ahead::LookAhead;
use super::{Attempt, Moment};
use crate::regalloc::{Op, OpId};
use crate::tac::{Block, Var};
use crate::trace::{Configuration, Frontier};

/// The most configurations to keep.
const FRONTIER_CAP: usize = 100;

/// The configurations worth keeping at the block's end, with the ways to them.
pub(super) fn allocate(
    attempt: Attempt,
    block: Block,
    initial: Configuration<Var>,
    look_ahead: &mut LookAhead,
) -> Frontier<Var, Moment> {
    let mut search = Search { attempt, look_ahead, frontier: Frontier::new(initial, FRONTIER_CAP) };
    for (id, op) in attempt.problem.ops_in(block) {
        search.read_operands(id, op);
        search.look_ahead.pass(id);
        search.write_result(id, op);
    }
    search.frontier
}

struct Search<'a> {
    attempt: Attempt<'a>,
    look_ahead: &'a mut LookAhead,
    frontier: Frontier<Var, Moment>,
}

impl Search<'_> {
    /// Every configuration loads the operands that it lacks, and then evicts other values.
    fn read_operands(&mut self, id: OpId, op: &Op) {
        let operands = self.attempt.operands(op);
        for node in &mut self.frontier.nodes {
            for &var in &operands {
                node.refer(var, false);
            }
        }
        self.generate(Moment::Operands(id), self.attempt.registers(), &operands);
    }

    fn write_result(&mut self, id: OpId, op: &Op) {
        let problem = self.attempt.problem;
        // A result takes a register, if only for a moment, unless it goes straight to memory.
        let in_register = op.def.filter(|&def| {
            let future = self.look_ahead.future(def);
            future.is_used() || !(op.can_write_memory() && future.must_reach_memory)
        });
        // Values that are finished leave for nothing, and the result enters without a load. It is
        // modified unless it is stored at once.
        for node in &mut self.frontier.nodes {
            for var in self.look_ahead.finished_by(problem, id) {
                node.configuration.remove(var);
            }
            if let Some(def) = in_register {
                node.configuration.insert(def, !self.look_ahead.future(def).must_reach_memory);
            }
        }

        // Only the registers that the op preserves are left, and the one that a call's result is in.
        let mut room = problem.preserved_by(op).len() - self.attempt.reserved;
        if op.is_call() && in_register.is_some() {
            room += 1;
        }
        // A copy or a constant can itself be the victim: it then goes straight to memory.
        let locked = op.def.filter(|_| !op.can_write_memory());
        self.generate(Moment::Result(id), room, locked.as_slice());

        if let Some(unused) = in_register.filter(|&def| !self.look_ahead.future(def).is_used()) {
            for node in &mut self.frontier.nodes {
                node.configuration.remove(unused);
            }
        }
    }

    /// Evicts one value at a time, in every way worth trying, until each configuration fits.
    fn generate(&mut self, moment: Moment, room: usize, locked: &[Var]) {
        while self.frontier.nodes.iter().any(|node| node.configuration.len() > room) {
            self.frontier.advance(moment, |node, children| {
                if node.configuration.len() <= room {
                    return children.push(node);
                }
                for victim in self.look_ahead.victims(&node.configuration, locked) {
                    children.push(node.evicting(victim));
                }
            });
        }
    }
}
