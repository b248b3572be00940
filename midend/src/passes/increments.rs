//! `a[i++]` copies `i` and then steps it. Stepping after the copy's last use instead lets copy
//! propagation remove the copy, and its register.

use crate::tac::{BinaryOp, Function, Inst, Operand, Operation};

/// How many instructions an increment may move.
const REACH: usize = 24;

pub(super) fn postpone(function: &mut Function) {
    for insts in function.blocks.values_mut() {
        for index in (1..insts.len()).rev() {
            if let Inst { dst: Some(old), op: Operation::Copy(Operand::Var(counter)), .. } =
                insts[index - 1]
                && let Inst {
                    dst,
                    op: Operation::Binary(BinaryOp::Add | BinaryOp::Sub, left, Operand::Const(_)),
                    ..
                } = insts[index]
                && (dst, left) == (Some(counter), counter.into())
            {
                let is_static = function.vars[counter].home.is_some();
                let may_pass = |inst: &&Inst| {
                    let sees_counter =
                        inst.dst == Some(counter) || inst.op.uses().contains(&counter);
                    !(sees_counter || inst.op.is_terminator() || is_static && inst.op.is_call())
                };
                let passable = insts[index + 1..].iter().take(REACH).take_while(may_pass).count();
                let readers = &insts[index + 1..][..passable];
                if let Some(last) = readers.iter().rposition(|inst| inst.op.uses().contains(&old)) {
                    insts[index..=index + 1 + last].rotate_left(1);
                }
            }
        }
    }
}
