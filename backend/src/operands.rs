//! Constants, registers and places in memory, as the machine writes them.

use crate::frame::Frame;
use quadc_midend::regalloc::{Passing, Reg};
use quadc_midend::tac::{self, Base, Class, GlobalId, Operand, Unit, Width};
use quadc_vm::{Address, Constant, Narrow, Register, Span, Symbol, Value};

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

/// The operand of a load or a store, given where its index is.
pub(crate) fn memory(frame: &Frame, address: tac::Address, index: Option<Value>) -> Address {
    let unit = address.unit;
    let index =
        if let Some(Value::At(Address::Register(index))) = index { index } else { Register::ZERO };
    let (base, offset) = match address.base {
        Base::Absolute => (index, address.offset.into()),
        Base::Global(global) => (
            index,
            constant(tac::Constant { global: Some((global, unit)), offset: address.offset }),
        ),
        Base::Frame(object) => (
            Register::STACK,
            (frame.object(object) * per_word(unit)).wrapping_add(address.offset).into(),
        ),
    };
    let is_in_bytes = unit == Unit::Byte;
    match address.width {
        Width::F32 => Address::Span(Span::Float, base, offset),
        Width::F64 => Address::Span(Span::Double, base, offset),
        Width::Word if is_in_bytes => Address::Span(Span::Word, base, offset),
        Width::I16 if is_in_bytes => Address::Span(Span::SignedHalf, base, offset),
        Width::U16 if is_in_bytes => Address::Span(Span::Half, base, offset),
        Width::Word if base == Register::ZERO => Address::Memory(offset),
        Width::Word if offset == 0.into() && base != Register::STACK => Address::Indirect(base),
        Width::Word => Address::IndirectOffset(base, offset),
        Width::I8 => Address::Narrow(Narrow::SignedByte, base, offset),
        Width::U8 => Address::Narrow(Narrow::Byte, base, offset),
        Width::I16 => Address::Narrow(Narrow::SignedHalf, base, offset),
        Width::U16 => Address::Narrow(Narrow::Half, base, offset),
    }
}
