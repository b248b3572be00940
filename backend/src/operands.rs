//! Constants, registers and places in memory, as the machine writes them.

use quadc_midend::regalloc::{Passing, Reg};
use quadc_midend::tac::{self, Class, GlobalId, Operand, Unit};
use quadc_vm::{Address, Constant, Register, Span, Symbol, Value};

pub(crate) fn register(reg: Reg) -> Register {
    Register::new(reg.number()).expect("the checker allows only r1 to K")
}

pub(crate) fn in_register(class: Class, reg: Reg) -> Address {
    if class == Class::Float {
        Address::Float(register(reg))
    } else {
        Address::Register(register(reg))
    }
}

/// A register's value, so many words from the stack pointer.
pub(crate) fn on_stack(class: Class, words: i32) -> Address {
    if class == Class::Float {
        return Address::Span(Span::Double, Register::STACK, words.wrapping_mul(4).into());
    }
    Address::IndirectOffset(Register::STACK, words.into())
}

pub(crate) fn home(class: Class, global: GlobalId) -> Address {
    let at = |unit| constant(tac::Constant { global: Some((global, unit)), offset: 0 });
    if class == Class::Float {
        return Address::Span(Span::Double, Register::ZERO, at(Unit::Byte));
    }
    Address::Memory(at(Unit::Word))
}

/// Where a caller puts an argument.
pub(crate) fn outgoing(passing: Passing) -> Address {
    match (passing.location.register(), passing.word) {
        (Some(reg), _) => in_register(passing.class, reg),
        (None, word) => on_stack(passing.class, word.expect("it is on the stack")),
    }
}

pub(crate) fn constant(constant: tac::Constant) -> Constant {
    let symbol = constant
        .global
        .map(|(global, unit)| (per_word(unit) as u8, Symbol::from_u32(global.as_u32())));
    Constant { symbol, offset: constant.offset }
}

/// `None` for a variable.
pub(crate) fn immediate(operand: Operand) -> Option<Value> {
    match operand {
        Operand::Const(value) => Some(Value::Immediate(constant(value))),
        Operand::Real(bits) => Some(Value::Real(bits)),
        Operand::Var(_) => None,
    }
}

pub(crate) fn per_word(unit: Unit) -> i32 {
    4 / unit.bytes()
}
