//! Calls whose result is returned at once.

use crate::regalloc::Conventions;
use crate::tac::{Block, FuncId, Function, Inst, Operand, Operation};

/// The blocks that end in a tail call, each with its callee and arguments.
fn tail_calls(function: &Function) -> Vec<(Block, FuncId, Vec<Operand>)> {
    // The callee could be given a pointer into this frame.
    if function.insts().any(|inst| matches!(inst.op, Operation::FrameAddress(..))) {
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

pub(super) fn loop_instead_of_recursing(id: FuncId, function: &mut Function) {
    let mut calls = tail_calls(function);
    calls.retain(|&(_, callee, _)| callee == id);
    if calls.is_empty() {
        return;
    }
    for (block, _, args) in calls {
        let position = function.terminator(block).position;
        let copy = |dst, source| Inst { dst: Some(dst), op: Operation::Copy(source), position };
        // Through temporaries, since an argument may read a parameter that another replaces.
        let temporaries: Vec<_> =
            args.iter().map(|&arg| function.temporary(function.class_of(arg))).collect();
        let insts = &mut function.blocks[block];
        insts.truncate(insts.len() - 2);
        insts.extend(temporaries.iter().zip(args).map(|(&temporary, arg)| copy(temporary, arg)));
        insts.extend(
            function
                .params
                .iter()
                .zip(temporaries)
                .map(|(&param, temporary)| copy(param, temporary.into())),
        );
        insts.push(Inst { dst: None, op: Operation::Jump(Block::ENTRY), position });
    }
    let position = function.blocks[Block::ENTRY][0].position;
    let old_blocks = function.blocks.keys();
    let entry =
        function.blocks.push(vec![Inst { dst: None, op: Operation::Jump(Block::ENTRY), position }]);
    function.reorder_blocks(&std::iter::once(entry).chain(old_blocks).collect::<Vec<_>>());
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
        if let Inst { op: Operation::TailCall(callee, args), position, .. } =
            function.terminator(block).clone()
            && conventions.stack_words(function, &args) > 0
        {
            let dst = function.result.map(|class| function.temporary(class));
            *function.terminator_mut(block) =
                Inst { dst, op: Operation::Call(callee, args), position };
            function.blocks[block].push(Inst {
                dst: None,
                op: Operation::Return(dst.map(Operand::Var)),
                position,
            });
        }
    }
}
