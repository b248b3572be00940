//! Turns recursion into a loop, where the call's result is returned at once or only accumulated.
//!
//! In `return n + f(n - 1)` the addition can come first, since it is associative and commutative:
//! an accumulator gathers the terms, and each other return adds it to its value.
//!
//! It needs the return in the call's own block, as `branches` leaves it. It leaves a new entry block, and
//! a loop whose header is the old one. It is sound since no pointer into the frame exists, so one frame
//! can serve all the calls; and since what followed the call is pure, and reads nothing that the call
//! could change.

use super::OptLevel;
use super::tail_calls::lends_its_frame;
use crate::tac::{BinaryOp, Block, Class, FuncId, Function, Inst, Operand, Operation, Var};

/// A block's last call, which is of the function itself, and what follows it.
struct Recursion {
    block: Block,
    index: usize,
    /// For each instruction between the call and the return, what it does to the call's result.
    /// `None` if it does not depend on that.
    steps: Vec<Option<(BinaryOp, Operand)>>,
    /// The operator of those steps. A subtraction goes with addition.
    operator: Option<BinaryOp>,
}

/// What the function's calls of itself do to memory and the statics.
#[derive(Clone, Copy, PartialEq)]
enum Calls {
    OnlyRead,
    MayWrite,
}

/// The value that the operator leaves others unchanged by, if it is associative and commutative.
fn identity(op: BinaryOp) -> Option<i32> {
    match op {
        BinaryOp::Add | BinaryOp::Or | BinaryOp::Xor => Some(0),
        BinaryOp::Mul => Some(1),
        BinaryOp::And => Some(-1),
        _ => None,
    }
}

pub(super) fn loop_instead_of_recursing(id: FuncId, function: &mut Function, level: OptLevel) {
    if lends_its_frame(function) {
        return;
    }

    // Find the calls that could become jumps.
    let is_read_only = function.insts().all(|inst| only_reads(id, function, inst));
    let calls = if is_read_only { Calls::OnlyRead } else { Calls::MayWrite };
    let mut recursions: Vec<Recursion> =
        function.blocks.keys().filter_map(|block| find(id, function, block, calls)).collect();

    // One accumulator serves one operator, and every other way out must be able to apply it.
    let is_plain =
        |inst: &Inst| !matches!(inst.op, Operation::TailCall(..) | Operation::ReturnHigh(_));
    let may_accumulate = level >= OptLevel::O3 && function.insts().all(is_plain);
    let operator = recursions.iter().find_map(|it| it.operator).filter(|_| may_accumulate);
    recursions.retain(|it| {
        it.steps.is_empty() || may_accumulate && (it.operator.is_none() || it.operator == operator)
    });
    if recursions.is_empty() {
        return;
    }

    // Make each a jump to the old entry.
    let accumulator = operator.map(|op| (op, function.temporary(Class::Integer)));
    for recursion in &recursions {
        jump_to_the_start(function, recursion, accumulator.map(|(_, var)| var));
    }

    // A new entry starts the accumulator, and the returns that are left apply it.
    let site = function.blocks[Block::ENTRY][0].site;
    let mut start = vec![Inst { dst: None, op: Operation::Jump(Block::ENTRY), site }];
    if let Some((op, var)) = accumulator {
        let first = identity(op).expect("the operator has one");
        start.insert(0, Inst { dst: Some(var), op: Operation::Copy(first.into()), site });
        accumulate_at_returns(function, op, var);
    }
    let old_blocks = function.blocks.keys();
    let entry = function.blocks.push(start);
    function.reorder_blocks(&std::iter::once(entry).chain(old_blocks).collect::<Vec<_>>());
}

/// Whether the instruction leaves memory and the statics as they are and lets the run go on, if the
/// function itself does. After one that ends the run, a load might have trapped.
fn only_reads(id: FuncId, function: &Function, inst: &Inst) -> bool {
    let is_harmless = inst.op.is_pure()
        || inst.op.callee() == Some(id)
        || matches!(inst.op, Operation::Jump(_) | Operation::Branch(..) | Operation::Return(_));
    is_harmless && inst.dst.is_none_or(|dst| function.vars[dst].home.is_none())
}

fn find(id: FuncId, function: &Function, block: Block, calls: Calls) -> Option<Recursion> {
    let (last, body) = function.blocks[block].split_last()?;
    let index = body.iter().rposition(|inst| inst.op.is_call())?;
    let is_local = |var: Var| function.vars[var].home.is_none();
    if body[index].op.callee() != Some(id)
        || !body[index..].iter().filter_map(|it| it.dst).all(is_local)
    {
        return None;
    }

    // A result of 64 bits must be returned as it is. Then its high word needs no step.
    let mut recursion = Recursion { block, index, steps: Vec::new(), operator: None };
    if let [call, take, give] = &body[index..]
        && take.op == Operation::HighResult
        && let (Some(low), Some(high)) = (call.dst, take.dst)
    {
        let is_handed_on = low != high
            && give.op == Operation::ReturnHigh(high.into())
            && last.op == Operation::Return(Some(low.into()));
        return is_handed_on.then_some(recursion);
    }

    // Follow the result. Each value that depends on it may be used once, by the next step.
    let mut dependent: Vec<Var> = body[index].dst.into_iter().collect();
    for inst in &body[index + 1..] {
        let uses = inst.op.uses();
        // It will run before the call, so the call must not change what it reads.
        let reads_shared_state = inst.op.address().is_some() || !uses.iter().copied().all(is_local);
        if !inst.op.is_pure() || reads_shared_state && calls == Calls::MayWrite {
            return None;
        }
        if !uses.iter().any(|var| dependent.contains(var)) {
            if dependent.contains(&inst.dst?) {
                return None;
            }
            recursion.steps.push(None);
            continue;
        }
        // It must combine the result so far with a term of its own, by the one operator.
        let Operation::Binary(op, left, right) = inst.op else { return None };
        let result = Operand::Var(*dependent.last()?);
        let term = if left == result {
            right
        } else if right == result && op != BinaryOp::Sub {
            left
        } else {
            return None;
        };
        let operator = if op == BinaryOp::Sub { BinaryOp::Add } else { op };
        if identity(operator).is_none()
            || *recursion.operator.get_or_insert(operator) != operator
            || term.var().is_some_and(|var| dependent.contains(&var))
        {
            return None;
        }
        recursion.steps.push(Some((op, term)));
        dependent.push(inst.dst?);
    }
    (last.op == Operation::Return(dependent.last().map(|&var| var.into()))).then_some(recursion)
}

fn jump_to_the_start(function: &mut Function, recursion: &Recursion, accumulator: Option<Var>) {
    let tail = function.blocks[recursion.block].split_off(recursion.index);
    assert!(tail.len() >= recursion.steps.len() + 2, "it has the call, its steps and the return");
    let site = tail[tail.len() - 1].site;
    let copy = |dst, source| Inst { dst: Some(dst), op: Operation::Copy(source), site };
    // Through temporaries, since an argument may read a parameter that another replaces.
    let (mut code, mut temporaries) = (Vec::new(), Vec::new());
    for &argument in tail[0].op.arguments() {
        let temporary = function.temporary(function.class_of(argument));
        code.push(copy(temporary, argument));
        temporaries.push(temporary);
    }
    // What was done to the result is done to the accumulator, while the parameters are still this call's.
    for (inst, step) in tail[1..].iter().zip(&recursion.steps) {
        code.push(match step.zip(accumulator) {
            Some(((op, term), sum)) => {
                Inst { dst: Some(sum), op: Operation::Binary(op, sum.into(), term), ..*inst }
            }
            None => inst.clone(),
        });
    }
    // Then the next call starts.
    for (&param, temporary) in function.params.iter().zip(temporaries) {
        code.push(copy(param, temporary.into()));
    }
    code.push(Inst { dst: None, op: Operation::Jump(Block::ENTRY), site });
    function.blocks[recursion.block].append(&mut code);
}

fn accumulate_at_returns(function: &mut Function, op: BinaryOp, accumulator: Var) {
    for block in function.blocks.keys() {
        if let Inst { op: Operation::Return(Some(value)), site, .. } = *function.terminator(block) {
            let total = function.temporary(Class::Integer);
            *function.terminator_mut(block) = Inst {
                dst: Some(total),
                op: Operation::Binary(op, accumulator.into(), value),
                site,
            };
            function.blocks[block].push(Inst {
                dst: None,
                op: Operation::Return(Some(total.into())),
                site,
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    fn at(level: OptLevel) -> impl Fn(&mut crate::tac::Module) {
        each(move |context, function| loop_instead_of_recursing(context.id, function, level))
    }

    #[test]
    fn a_tail_call_assigns_all_the_parameters_at_once() {
        assert_rewrites(
            at(OptLevel::O2),
            "function gcd(a, b) int {
                 if b goto L1 else L2
             L1: r = a % b; x = gcd(b, r); return x
             L2: return a }",
            "function gcd(a, b) int {
                 goto L1
             L1: if b goto L2 else L3
             L2: r = a % b; %1 = b; %2 = r; a = %1; b = %2; goto L1
             L3: return a }",
        );
    }

    #[test]
    fn a_result_of_two_words_is_handed_on_only_unchanged() {
        let returning = |high: &str| {
            format!(
                "function f(n) int {{
                     if n goto L1 else L2
                 L1: m = n - 1; x = f(m); y = @high(); @returnhigh({high}); return x
                 L2: @returnhigh(1); return 5 }}"
            )
        };
        assert_leaves(at(OptLevel::O3), &returning("n"));
        assert_rewrites(
            at(OptLevel::O2),
            &returning("y"),
            "function f(n) int {
                 goto L1
             L1: if n goto L2 else L3
             L2: m = n - 1; %1 = m; n = %1; goto L1
             L3: @returnhigh(1); return 5 }",
        );
    }

    /// A function that works out `y` from its own result `x`.
    fn combining(steps: &str) -> String {
        format!(
            "function f(n) int {{
                 if n goto L1 else L2
             L1: m = n - 1; x = f(m); {steps}; return y
             L2: return 5 }}"
        )
    }

    #[test]
    fn at_the_third_level_a_product_is_accumulated() {
        assert_leaves(at(OptLevel::O2), &combining("y = n * x"));
        assert_rewrites(
            at(OptLevel::O3),
            &combining("y = n * x"),
            "function f(n) int {
                 %1 = 1; goto L1
             L1: if n goto L2 else L3
             L2: m = n - 1; %2 = m; %1 = %1 * n; n = %2; goto L1
             L3: %3 = %1 * 5; return %3 }",
        );
    }

    #[test]
    fn what_cannot_be_reordered_stays_a_recursion() {
        for steps in ["y = n - x", "y = x + x", "z = x * n; y = z + 1", "[n] = 0; y = x + n"] {
            assert_leaves(at(OptLevel::O3), &combining(steps));
        }
        assert_leaves(at(OptLevel::O3), "function f(p) { local a[1]; q = &a[0]; f(q); return }");
    }
}
