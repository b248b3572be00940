//! Writes an instruction as a term of Scala.

use crate::instruction::{Address, Instruction, Value};
use crate::listing::print::{quoted, real};
use crate::program::Program;
use std::fmt::{self, Display};

impl Program {
    /// The instruction at `pc`, as the course spells it.
    pub(in crate::listing) fn in_scala(&self, pc: usize) -> impl Display {
        let (address, value) = (|it| self.address(it), |it| self.value(it));
        fmt::from_fn(move |f| match self.code[pc].instruction {
            Instruction::Move(to, from) => write!(f, "Move({}, {})", address(to), value(from)),
            Instruction::Quad(to, operator, a, b) => {
                write!(f, "Quad({}, {operator}, {}, {})", address(to), value(a), value(b))
            }
            Instruction::FloatQuad(to, operator, a, b) => {
                write!(f, "Quad({}, {operator}, {}, {})", address(to), value(a), value(b))
            }
            Instruction::Unary(to, function, a) => {
                write!(f, "Unary({}, {function}, {})", address(to), value(a))
            }
            Instruction::JumpSubroutineIndirect(to) => {
                write!(f, "JumpSubroutineIndirect({})", to.number())
            }
            Instruction::Service(to, routine) => write!(f, "Service({}, {routine})", address(to)),
            Instruction::BranchIfZero(on, offset) => {
                write!(f, "BranchIfZero({}, {offset})", on.number())
            }
            Instruction::BranchIf(operator, a, b, offset) => {
                write!(f, "BranchIf({operator}, {}, {}, {offset})", value(a), value(b))
            }
            Instruction::BranchIndirect(to) => write!(f, "BranchIndirect({})", to.number()),
            Instruction::JumpSubroutine(offset) => write!(f, "JumpSubroutine({offset})"),
            Instruction::Halt(exit_code) => write!(f, "Halt({})", value(exit_code)),
            Instruction::Abort(ref message) => write!(f, "Abort({})", quoted(message)),
            Instruction::GetChar(to) => write!(f, "GetChar({})", address(to)),
            Instruction::PutChar(byte) => write!(f, "PutChar({})", value(byte)),
            Instruction::Argument(word) => write!(f, "Argument({})", value(word)),
            Instruction::Print(to, ref text) => {
                write!(f, "Print({}, {})", address(to), quoted(text))
            }
            Instruction::Scan(to, ref text) => write!(f, "Scan({}, {})", address(to), quoted(text)),
        })
    }

    fn value(&self, value: Value) -> impl Display {
        fmt::from_fn(move |f| match value {
            Value::Immediate(constant) => write!(f, "Immediate({})", self.constant(constant)),
            Value::Real(bits) => write!(f, "Real({})", real(bits)),
            Value::At(address) => self.address(address).fmt(f),
        })
    }

    pub(in crate::listing) fn address(&self, address: Address) -> impl Display {
        fmt::from_fn(move |f| match address {
            Address::Register(register) => write!(f, "Register({})", register.number()),
            Address::Float(register) => write!(f, "Float({})", register.number()),
            Address::Memory(at) => write!(f, "Memory({})", self.constant(at)),
            Address::Indirect(base) => write!(f, "Indirect({})", base.number()),
            Address::IndirectOffset(base, offset) => {
                write!(f, "IndirectOffset({}, {})", base.number(), self.constant(offset))
            }
            Address::Narrow(narrow, base, offset) => {
                write!(f, "{narrow}({}, {})", base.number(), self.constant(offset))
            }
            Address::Span(span, base, offset) => {
                write!(f, "{span}({}, {})", base.number(), self.constant(offset))
            }
        })
    }
}
