//! Calls whose result is returned at once.

use crate::regalloc::Conventions;
use crate::tac::{Block, FuncId, Function, Inst, Operand, Operation};

/// Whether a callee could be given a pointer into this frame, which must then outlive the call.
pub(super) fn lends_its_frame(function: &Function) -> bool {
    function.insts().any(|inst| matches!(inst.op, Operation::FrameAddress(..)))
}

/// The blocks that end in a tail call, each with its callee and arguments.
fn tail_calls(function: &Function) -> Vec<(Block, FuncId, Vec<Operand>)> {
    if lends_its_frame(function) {
        return Vec::new();
    }
    let in_block = |(block, insts): (Block, &Vec<Inst>)| {
        let [.., Inst { dst, op: Operation::Call(callee, args), .. }, last] = &insts[..] else {
            return None;
        };
        let is_local = dst.is_none_or(|dst| function.vars[dst].home.is_none());
        (is_local && last.op == Operation::Return(dst.map(Operand::Var)))
            .then(|| (block, *callee, args.clone()))
    };
    function.blocks.iter().filter_map(in_block).collect()
}

pub(super) fn tail_callees(function: &Function) -> impl Iterator<Item = FuncId> {
    tail_calls(function).into_iter().map(|(_, callee, _)| callee)
}

/// Only where every argument goes in a register, since the caller's frame is gone by then.
pub(super) fn jump_instead_of_calling(function: &mut Function, conventions: Conventions) {
    for (block, callee, args) in tail_calls(function) {
        if conventions.stack_words(function, &args) == 0 {
            function.blocks[block].pop();
            let call = function.terminator_mut(block);
            (call.dst, call.op) = (None, Operation::TailCall(callee, args));
        }
    }
}

/// Undoes the tail calls that TAC from a file may have for more registers than there are now.
pub(super) fn call_instead_of_jumping(function: &mut Function, conventions: Conventions) {
    for block in function.blocks.keys() {
        if let Inst { op: Operation::TailCall(callee, args), site, .. } =
            function.terminator(block).clone()
            && conventions.stack_words(function, &args) > 0
        {
            let dst = function.result.map(|class| function.temporary(class));
            *function.terminator_mut(block) = Inst { dst, op: Operation::Call(callee, args), site };
            function.blocks[block].push(Inst {
                dst: None,
                op: Operation::Return(dst.map(Operand::Var)),
                site,
            });
        }
    }
}
