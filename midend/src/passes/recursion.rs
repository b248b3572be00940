//! Turns recursion into a loop, where the call's result is returned at once or only accumulated.
//!
//! In `return n + f(n - 1)` the addition can come first, since it is associative and commutative:
//! an accumulator gathers the terms, and each other return adds it to its value.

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
    let is_read_only = function.insts().all(|inst| only_reads(id, function, inst));
    let mut recursions: Vec<Recursion> = function
        .blocks
        .keys()
        .filter_map(|block| find(id, function, block, is_read_only))
        .collect();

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

    let accumulator = operator.map(|op| (op, function.temporary(Class::Integer)));
    for recursion in &recursions {
        jump_to_the_start(function, recursion, accumulator.map(|(_, var)| var));
    }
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

fn find(id: FuncId, function: &Function, block: Block, is_read_only: bool) -> Option<Recursion> {
    let (last, body) = function.blocks[block].split_last()?;
    let index = body.iter().rposition(|inst| inst.op.is_call())?;
    let is_local = |var: Var| function.vars[var].home.is_none();
    if body[index].op.callee() != Some(id)
        || !body[index..].iter().filter_map(|it| it.dst).all(is_local)
    {
        return None;
    }

    // Follow the result. Each value that depends on it may be used once, by the next step.
    let mut recursion = Recursion { block, index, steps: Vec::new(), operator: None };
    let mut dependent: Vec<Var> = body[index].dst.into_iter().collect();
    for inst in &body[index + 1..] {
        let uses = inst.op.uses();
        // It will run before the call, so the call must not change what it reads.
        let reads_shared_state = inst.op.address().is_some() || !uses.iter().copied().all(is_local);
        if !inst.op.is_pure() || reads_shared_state && !is_read_only {
            return None;
        }
        if !uses.iter().any(|var| dependent.contains(var)) {
            if dependent.contains(&inst.dst?) {
                return None;
            }
            recursion.steps.push(None);
            continue;
        }
        let Operation::Binary(op, left, right) = inst.op else { return None };
        let result = Operand::Var(*dependent.last()?);
        let term = if left == result {
            right
        } else {
            Some(left).filter(|_| right == result && op != BinaryOp::Sub)?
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
    let site = tail[tail.len() - 1].site;
    let copy = |dst, source| Inst { dst: Some(dst), op: Operation::Copy(source), site };
    // Through temporaries, since an argument may read a parameter that another replaces.
    let (mut code, mut temporaries) = (Vec::new(), Vec::new());
    for &argument in tail[0].op.arguments() {
        let temporary = function.temporary(function.class_of(argument));
        code.push(copy(temporary, argument));
        temporaries.push(temporary);
    }
    for (inst, step) in tail[1..].iter().zip(&recursion.steps) {
        code.push(match step.zip(accumulator) {
            Some(((op, term), sum)) => {
                Inst { dst: Some(sum), op: Operation::Binary(op, sum.into(), term), ..*inst }
            }
            None => inst.clone(),
        });
    }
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
