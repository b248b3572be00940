//! `a[i++]` copies `i` and then steps it. Stepping after the copy's last use instead lets copy
//! propagation remove the copy, and its register.
//!
//! It needs nothing, but must run before `propagate` to be of use. It leaves the same instructions in the
//! same blocks. It is sound since the step passes only instructions that neither read nor assign the
//! counter; if that is a static, any call may.

use crate::tac::{BinaryOp, Function, Inst, Operand, Operation, Var};

/// How many instructions an increment may move.
const REACH: usize = 24;

/// `old = counter; counter = counter + c`.
#[derive(Clone, Copy)]
struct Increment {
    old: Var,
    counter: Var,
}

pub(super) fn postpone(function: &mut Function) {
    for insts in function.blocks.values_mut() {
        // From the end, so that no step is found again where it has moved to.
        for index in (1..insts.len()).rev() {
            let Some(Increment { old, counter }) = increment(&insts[index - 1], &insts[index])
            else {
                continue;
            };

            // See how far the step could move.
            let is_static = function.vars[counter].home.is_some();
            let may_pass = |inst: &&Inst| {
                let sees_counter = inst.dst == Some(counter) || inst.op.uses().contains(&counter);
                !(sees_counter || inst.op.is_terminator() || is_static && inst.op.is_call())
            };
            let passable = insts[index + 1..].iter().take(REACH).take_while(may_pass).count();

            // Move it past the last of those instructions that reads the copy.
            let readers = &insts[index + 1..][..passable];
            if let Some(last) = readers.iter().rposition(|inst| inst.op.uses().contains(&old)) {
                insts[index..=index + 1 + last].rotate_left(1);
            }
        }
    }
}

fn increment(copy: &Inst, step: &Inst) -> Option<Increment> {
    if let Operation::Copy(Operand::Var(counter)) = copy.op
        && let Operation::Binary(BinaryOp::Add | BinaryOp::Sub, left, Operand::Const(_)) = step.op
        && (step.dst, left) == (Some(counter), counter.into())
    {
        return Some(Increment { old: copy.dst?, counter });
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    #[test]
    fn the_step_follows_the_last_use_of_the_copy() {
        assert_rewrites(
            each(|_, function| postpone(function)),
            "function f(i) int { old = i; i = i + 1; x = [old]; [old] = 0; x = x * x; return i }",
            "function f(i) int { old = i; x = [old]; [old] = 0; i = i + 1; x = x * x; return i }",
        );
    }

    #[test]
    fn it_passes_nothing_that_may_read_the_counter() {
        assert_leaves(
            each(|_, function| postpone(function)),
            "static s
             function f(i) { old = i; i = i + 1; [old] = i; return }
             function g() { old = s; s = s + 1; g(); [old] = 0; return }",
        );
    }
}
