//! `setjmp` and `longjmp`, which need no instruction of their own.
//!
//! A buffer has three words: where to go on, and the two stack pointers. No register is saved there.
//! Instead, a function that calls `setjmp` keeps every entry value in its frame for the whole call.

use crate::Allocated;
use crate::operands::register;
use quadc_midend::regalloc::Reg;
use quadc_midend::tac::{Class, Function};
use quadc_vm::{Address, Constant, Instruction, Operator, Register, Span, Value};

/// In the order of a buffer's words.
const NOTED: [Register; 3] = [Register::LINK, Register::STACK, Register::OBJECT_STACK];

/// The callee-saved registers that the function saves on entry, and restores as it leaves.
pub(crate) fn saved_registers(input: Allocated) -> Vec<(Class, Reg)> {
    let leaves = input.function.insts().any(|inst| inst.op.leaves());
    if !input.function.calls_setjmp() || !leaves {
        return Vec::new();
    }
    // Even without floats of its own, it may be jumped to from a function that has borrowed some.
    let all_classes = input.module.functions.values().map(Function::classes);
    let classes = all_classes.max_by_key(|classes| classes.len()).unwrap_or_default();
    let of_class = |&class: &Class| input.promise[class].callee_saved().map(move |it| (class, it));
    classes.iter().flat_map(of_class).collect()
}

/// As in a call, the buffer's address comes in the first register, and the result is left there.
pub(crate) fn set_jump() -> Vec<Instruction> {
    let (link, result) =
        (Address::Register(Register::LINK), Address::Register(register(Reg::RESULT)));
    let mut fill = Vec::new();
    for (index, noted) in NOTED.into_iter().enumerate() {
        fill.push(Instruction::Move(word_of(result.into(), index), noted.into()));
    }
    fill.push(Instruction::Move(result, 0.into()));

    // A call of the next instruction is the way to learn where that is. A second return must skip
    // it, and all that fills the buffer.
    let skipped = 1 + fill.len() as i32;
    let find_end = [
        Instruction::JumpSubroutine(1),
        Instruction::Quad(link, Operator::Add, link.into(), skipped.into()),
    ];
    find_end.into_iter().chain(fill).collect()
}

pub(crate) fn long_jump(buffer: Value, result: Value) -> Vec<Instruction> {
    let mut code = Vec::new();
    for (index, noted) in NOTED.into_iter().enumerate() {
        code.push(Instruction::Move(Address::Register(noted), word_of(buffer, index).into()));
    }
    // The result goes last, since its register may have held the buffer's address.
    code.push(Instruction::Move(Address::Register(register(Reg::RESULT)), result));
    code.push(Instruction::BranchIndirect(Register::LINK));
    code
}

fn word_of(buffer: Value, index: usize) -> Address {
    let bytes = 4 * index as i32;
    match buffer {
        Value::At(Address::Register(base)) => Address::Span(Span::Word, base, bytes.into()),
        Value::Immediate(start) => {
            let offset = start.offset.wrapping_add(bytes);
            Address::Span(Span::Word, Register::ZERO, Constant { offset, ..start })
        }
        _ => unreachable!("the checker puts the operand in an integer register"),
    }
}
