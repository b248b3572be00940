//! Turns instructions, once, into the flat forms that the fast loop dispatches on.

use crate::float::FloatOperator;
use crate::instruction::{Address, Instruction, Narrow, Operator, Register, Span, Value};
use crate::memory::{FIRST_ADDRESS, Layout};
use crate::program::Program;

/// A register slot that nothing reads: it takes the writes to `Register(0)`.
const DISCARD: u8 = Register::COUNT as u8;

/// The register slot in which the fast loop keeps a stack pointer, times 1, 2 or 4.
pub(crate) const fn scaled(pointer: u8, per_word: u8) -> u8 {
    pointer + 8 * (per_word - 1)
}

const _: () = {
    let (first, second) = (Register::STACK.number(), Register::OBJECT_STACK.number());
    assert!(
        DISCARD < scaled(first, 2) && scaled(second, 2) < scaled(first, 4),
        "no slot is shared"
    );
};

/// One instruction. The second operand of every form is `registers[b] + constant`, which covers
/// a register (constant 0), an immediate (register 0) and an address alike.
///
/// A float operand is an index into `Machine::floats`, which has the constants too. The first is
/// `target` and the second `constant`, and `a` is then the operator's number.
#[derive(Clone, Copy)]
pub(crate) struct Op {
    pub code: Code,
    pub to: u8,
    pub a: u8,
    pub b: u8,
    pub constant: u32,
    pub target: u32,
}

#[derive(Clone, Copy, PartialEq, strum::FromRepr)]
#[repr(u8)]
pub(crate) enum Code {
    /// Left to `Machine::step`.
    General,
    Load,
    LoadByte,
    LoadSignedByte,
    LoadHalf,
    LoadSignedHalf,
    LoadWordAt,
    LoadHalfAt,
    LoadSignedHalfAt,
    /// Stores `registers[a] + target`.
    Store,
    StoreByte,
    StoreHalf,
    StoreWordAt,
    StoreHalfAt,
    MoveStackPointer,
    MoveObjectStackPointer,
    Jump,
    BranchIfZero,
    /// `to` is the operator's number.
    BranchIf,
    /// It and the next note the caller in `Machine::callers[constant]`.
    Call,
    /// A jump to the start of another function.
    TailCall,
    CallIndirect,
    Return,
    /// `constant - registers[a]`.
    SubFrom,
    /// `Add` and `Mul` where `b` is register 0, so that it need not be read.
    AddConstant,
    MulConstant,
    /// The second operand plus so many times `registers[a]`.
    Add2,
    Add4,
    Add8,
    Add,
    Sub,
    Mul,
    MulHighU,
    Div,
    DivU,
    Rem,
    RemU,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    ShrU,
    Ror,
    Extend,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    LtU,
    LeU,
    GtU,
    GeU,
    // A comparison together with the `BranchIfZero` that tests it.
    UnlessEq,
    UnlessNe,
    UnlessLt,
    UnlessLe,
    UnlessGt,
    UnlessGe,
    UnlessLtU,
    UnlessLeU,
    UnlessGtU,
    UnlessGeU,
    LoadFloat,
    LoadDouble,
    StoreFloat,
    StoreDouble,
    MoveFloat,
    FAdd,
    FSub,
    FMul,
    /// Any other `FloatOperator`.
    FloatQuad,
    /// Any `FloatFunction`. An integer operand is `registers[b] + constant`.
    Unary,
}

impl Op {
    pub const GENERAL: Self =
        Self { code: Code::General, to: 0, a: 0, b: 0, constant: 0, target: 0 };
}

pub(crate) fn decode(program: &Program, layout: &Layout, floats: &mut Vec<u64>) -> Vec<Op> {
    let mut decoder = Decoder { program, layout, floats };
    let statements = program.code.iter().enumerate();
    let mut ops: Vec<Op> =
        statements.map(|(pc, it)| decoder.op(pc, &it.instruction).unwrap_or(Op::GENERAL)).collect();
    for op in ops.iter_mut().filter(|op| op.b == 0) {
        match op.code {
            Code::Add => op.code = Code::AddConstant,
            Code::Mul => op.code = Code::MulConstant,
            _ => {}
        }
    }
    // The branch stays in its own place too, for jumps that land on it.
    for pc in 1..ops.len() {
        let (branch, compare) = (ops[pc], &mut ops[pc - 1]);
        if branch.code == Code::BranchIfZero
            && branch.a == compare.to
            && let Some(code) = fused_with_branch(compare.code)
        {
            *compare = Op { code, target: branch.target, ..*compare };
        }
    }
    ops
}

/// A memory operand: the codes that read and write it, and its address as a register plus a
/// constant that counts from the start of `Memory::words`.
struct Access {
    load: Code,
    store: Code,
    base: u8,
    offset: u32,
}

struct Decoder<'a> {
    program: &'a Program,
    layout: &'a Layout,
    floats: &'a mut Vec<u64>,
}

impl Decoder<'_> {
    fn op(&mut self, pc: usize, instruction: &Instruction) -> Option<Op> {
        let (program, end) = (self.program, self.program.code.len());
        let jump = |code, a: Register, offset: i32| {
            let target = pc.checked_add_signed(offset as isize).filter(|&to| to <= end)?;
            Some(Op { code, a: a.number(), target: target as u32, ..Op::GENERAL })
        };
        match *instruction {
            Instruction::Move(to, from) if to.is_float() => self.move_float(to, from),
            Instruction::FloatQuad(to, operator, a, b) => self.float_quad(to, operator, a, b),
            Instruction::Unary(to, function, a) => {
                let op =
                    Op { code: Code::Unary, to: result(to)?, a: function as u8, ..Op::GENERAL };
                match self.operand(a) {
                    Some((b, constant)) => Some(Op { b, constant, ..op }),
                    None => Some(Op { target: self.float_operand(a)?, ..op }),
                }
            }
            Instruction::JumpSubroutineIndirect(a) => {
                Some(Op { code: Code::CallIndirect, a: a.number(), ..Op::GENERAL })
            }
            Instruction::Move(Address::Register(to), from) => self.load(destination(to)?, from),
            Instruction::Move(to, from) => self.store(to, from),
            Instruction::Quad(Address::Register(to), operator, a, b) => {
                self.quad(to, operator, self.operand(a)?, self.operand(b)?)
            }
            Instruction::BranchIfZero(a @ Register::ZERO, offset) => {
                let op = jump(Code::Jump, a, offset)?;
                let is_tail_call = program.enters_another_function(pc, op.target as usize);
                Some(if is_tail_call {
                    Op { code: Code::TailCall, constant: op.target, ..op }
                } else {
                    op
                })
            }
            Instruction::BranchIfZero(a, offset) => jump(Code::BranchIfZero, a, offset),
            Instruction::BranchIf(operator, Value::At(Address::Register(a)), b, offset) => {
                let (b, constant) = self.operand(b)?;
                Some(Op { to: operator as u8, b, constant, ..jump(Code::BranchIf, a, offset)? })
            }
            Instruction::JumpSubroutine(offset) => {
                let op = jump(Code::Call, Register::LINK, offset)?;
                // Recursion is noted past the end, where nobody looks.
                let is_noted = program.enters_another_function(pc, op.target as usize);
                Some(Op { constant: if is_noted { op.target } else { end as u32 }, ..op })
            }
            Instruction::BranchIndirect(a) => {
                Some(Op { code: Code::Return, a: a.number(), ..Op::GENERAL })
            }
            _ => None,
        }
    }

    /// A value outside memory, as a register plus a constant.
    fn operand(&self, value: Value) -> Option<(u8, u32)> {
        match value {
            Value::Immediate(constant) => Some((0, self.layout.resolve(constant))),
            Value::At(Address::Register(register)) => Some((register.number(), 0)),
            Value::At(_) | Value::Real(_) => None,
        }
    }

    /// A float outside memory, as its index.
    fn float_operand(&mut self, value: Value) -> Option<u32> {
        match value {
            Value::At(Address::Float(register)) => Some(register.number().into()),
            Value::Real(bits) => {
                self.floats.push(bits);
                Some(self.floats.len() as u32 - 1)
            }
            Value::At(_) | Value::Immediate(_) => None,
        }
    }

    fn move_float(&mut self, to: Address, from: Value) -> Option<Op> {
        let Some(target) = self.float_operand(from) else { return self.load(result(to)?, from) };
        if !to.is_memory() {
            return Some(Op { code: Code::MoveFloat, to: result(to)?, target, ..Op::GENERAL });
        }
        let Access { store, base, offset, .. } = self.access(to);
        Some(Op { code: store, b: base, constant: offset, target, ..Op::GENERAL })
    }

    fn float_quad(
        &mut self,
        to: Address,
        operator: FloatOperator,
        a: Value,
        b: Value,
    ) -> Option<Op> {
        let code = match operator {
            FloatOperator::FAdd => Code::FAdd,
            FloatOperator::FSub => Code::FSub,
            FloatOperator::FMul => Code::FMul,
            _ => Code::FloatQuad,
        };
        let (target, constant) = (self.float_operand(a)?, self.float_operand(b)?);
        Some(Op { code, to: result(to)?, a: operator as u8, b: 0, constant, target })
    }

    fn access(&self, address: Address) -> Access {
        use Code::*;
        let (base, offset) = match address {
            Address::Memory(offset) => (Register::ZERO, offset),
            Address::Register(base) | Address::Float(base) | Address::Indirect(base) => {
                (base, 0.into())
            }
            Address::IndirectOffset(base, offset)
            | Address::Narrow(_, base, offset)
            | Address::Span(_, base, offset) => (base, offset),
        };
        let (load, store, per_word) = match address {
            Address::Narrow(Narrow::Byte, ..) => (LoadByte, StoreByte, 4),
            Address::Narrow(Narrow::SignedByte, ..) => (LoadSignedByte, StoreByte, 4),
            Address::Narrow(Narrow::Half, ..) => (LoadHalf, StoreHalf, 2),
            Address::Narrow(Narrow::SignedHalf, ..) => (LoadSignedHalf, StoreHalf, 2),
            Address::Span(Span::Word, ..) => (LoadWordAt, StoreWordAt, 4),
            Address::Span(Span::Half, ..) => (LoadHalfAt, StoreHalfAt, 4),
            Address::Span(Span::SignedHalf, ..) => (LoadSignedHalfAt, StoreHalfAt, 4),
            Address::Span(Span::Float, ..) => (LoadFloat, StoreFloat, 4),
            Address::Span(Span::Double, ..) => (LoadDouble, StoreDouble, 4),
            _ => (Load, Store, 1),
        };
        let base = if base.is_stack_pointer() {
            scaled(base.number(), per_word as u8)
        } else {
            base.number()
        };
        let offset = self.layout.resolve(offset).wrapping_sub(FIRST_ADDRESS * per_word);
        Access { load, store, base, offset }
    }

    fn load(&self, to: u8, from: Value) -> Option<Op> {
        let (code, (b, constant)) = match from {
            Value::At(address) if address.is_memory() => {
                let access = self.access(address);
                (access.load, (access.base, access.offset))
            }
            _ => (Code::Add, self.operand(from)?),
        };
        Some(Op { code, to, b, constant, ..Op::GENERAL })
    }

    fn store(&self, to: Address, from: Value) -> Option<Op> {
        let (a, target) = self.operand(from)?;
        let access = self.access(to);
        Some(Op { code: access.store, to: 0, a, b: access.base, constant: access.offset, target })
    }

    fn quad(&self, to: Register, operator: Operator, a: (u8, u32), b: (u8, u32)) -> Option<Op> {
        if to.is_stack_pointer() && a == (to.number(), 0) && b.0 == 0 {
            let constant = match operator {
                Operator::Add => b.1,
                Operator::Sub => b.1.wrapping_neg(),
                _ => return None,
            };
            let code = match to {
                Register::STACK => Code::MoveStackPointer,
                _ => Code::MoveObjectStackPointer,
            };
            return Some(Op { code, to: to.number(), b: to.number(), constant, ..Op::GENERAL });
        }
        let (code, a, (b, constant)) = match (a, operator) {
            (_, Operator::Add2 | Operator::Add4 | Operator::Add8) => match b {
                (scaled, 0) => (code_of(operator), scaled, a),
                _ => return None,
            },
            ((a, 0), Operator::Sub) if b.0 == 0 => (Code::Add, a, (0, b.1.wrapping_neg())),
            ((a, 0), _) => (code_of(operator), a, b),
            (_, Operator::Sub) if b.1 == 0 => (Code::SubFrom, b.0, a),
            (_, Operator::Add | Operator::Mul) if b.1 == 0 => (code_of(operator), b.0, a),
            _ => return None,
        };
        Some(Op { code, to: destination(to)?, a, b, constant, target: 0 })
    }
}

fn destination(register: Register) -> Option<u8> {
    match register {
        Register::ZERO => Some(DISCARD),
        Register::STACK | Register::OBJECT_STACK => None,
        _ => Some(register.number()),
    }
}

/// A destination in a register of either class.
fn result(to: Address) -> Option<u8> {
    match to {
        Address::Register(register) => destination(register),
        Address::Float(register) => Some(register.number()),
        _ => None,
    }
}

fn code_of(operator: Operator) -> Code {
    match operator {
        Operator::Add => Code::Add,
        Operator::Add2 => Code::Add2,
        Operator::Add4 => Code::Add4,
        Operator::Add8 => Code::Add8,
        Operator::Sub => Code::Sub,
        Operator::Mul => Code::Mul,
        Operator::MulHighU => Code::MulHighU,
        Operator::Div => Code::Div,
        Operator::DivU => Code::DivU,
        Operator::Rem => Code::Rem,
        Operator::RemU => Code::RemU,
        Operator::And => Code::And,
        Operator::Or => Code::Or,
        Operator::Xor => Code::Xor,
        Operator::Shl => Code::Shl,
        Operator::Shr => Code::Shr,
        Operator::ShrU => Code::ShrU,
        Operator::Ror => Code::Ror,
        Operator::Extend => Code::Extend,
        Operator::Eq => Code::Eq,
        Operator::Ne => Code::Ne,
        Operator::Lt => Code::Lt,
        Operator::Le => Code::Le,
        Operator::Gt => Code::Gt,
        Operator::Ge => Code::Ge,
        Operator::LtU => Code::LtU,
        Operator::LeU => Code::LeU,
        Operator::GtU => Code::GtU,
        Operator::GeU => Code::GeU,
    }
}

fn fused_with_branch(comparison: Code) -> Option<Code> {
    Some(match comparison {
        Code::Eq => Code::UnlessEq,
        Code::Ne => Code::UnlessNe,
        Code::Lt => Code::UnlessLt,
        Code::Le => Code::UnlessLe,
        Code::Gt => Code::UnlessGt,
        Code::Ge => Code::UnlessGe,
        Code::LtU => Code::UnlessLtU,
        Code::LeU => Code::UnlessLeU,
        Code::GtU => Code::UnlessGtU,
        Code::GeU => Code::UnlessGeU,
        _ => return None,
    })
}
