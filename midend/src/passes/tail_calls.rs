//! Calls whose result is returned at once.
//!
//! It needs the return just after the call, as `branches` leaves it. It leaves tail calls only where the
//! convention passes every argument in a register. It is sound since nothing then needs the caller's
//! frame: no argument lies in it, no pointer leads into it, and the result goes to no static.

use crate::regalloc::Conventions;
use crate::tac::{Block, FuncId, Function, Inst, Operand, Operation};

/// Whether a callee could be given a pointer into this frame, or a way to jump back to it. The
/// frame must then outlive the call.
pub(super) fn lends_its_frame(function: &Function) -> bool {
    function.insts().any(|inst| matches!(inst.op, Operation::FrameAddress(..)))
        || function.has_dynamic_frame()
        || function.calls_setjmp()
}

/// A call that could be a jump.
struct Candidate {
    block: Block,
    callee: FuncId,
    args: Vec<Operand>,
}

fn candidates(function: &Function) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    if lends_its_frame(function) {
        return candidates;
    }
    for (block, insts) in &function.blocks {
        if let [.., Inst { dst, op: Operation::Call(callee, args), .. }, last] = &insts[..]
            && dst.is_none_or(|dst| function.vars[dst].home.is_none())
            && last.op == Operation::Return(dst.map(Operand::Var))
        {
            candidates.push(Candidate { block, callee: *callee, args: args.clone() });
        }
    }
    candidates
}

pub(super) fn tail_callees(function: &Function) -> impl Iterator<Item = FuncId> {
    candidates(function).into_iter().map(|call| call.callee)
}

/// Only where every argument goes in a register, since the caller's frame is gone by then.
pub(super) fn jump_instead_of_calling(function: &mut Function, conventions: Conventions) {
    for Candidate { block, callee, args } in candidates(function) {
        if conventions.stack_words(function, &args) == 0 {
            // The return goes, and the call ends the block in its place.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each, registers};

    const CALLING: &str = "function f(a, b, c) int { %1 = f(b, c, a); return %1 }";
    const JUMPING: &str = "function f(a, b, c) int { tailcall f(b, c, a) }";

    #[test]
    fn a_call_is_a_jump_just_if_its_arguments_fit_the_registers() {
        let jump = |k| each(move |_, function| jump_instead_of_calling(function, registers(k)));
        let call = |k| each(move |_, function| call_instead_of_jumping(function, registers(k)));
        assert_rewrites(jump(3), CALLING, JUMPING);
        assert_leaves(jump(2), CALLING);
        assert_rewrites(call(2), JUMPING, CALLING);
        assert_leaves(call(3), JUMPING);
    }

    #[test]
    fn a_call_stays_if_the_frame_or_its_result_is_still_needed() {
        assert_leaves(
            each(|_, function| jump_instead_of_calling(function, registers(8))),
            "static s
             function f(p) { local a[1]; q = &a[0]; f(q); return }
             function g() int { s = g(); return s }",
        );
    }
}
