//! The instruction set.

use crate::float::{FloatFunction, FloatOperator};
use crate::routine::Routine;
use cranelift_entity::entity_impl;
use strum::{Display, EnumString, FromRepr};

/// One of the machine's 65 integer registers, or of its 64 float registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register(u8);

impl Register {
    /// Reads as 0; writes to it are dropped.
    pub const ZERO: Self = Self(0);
    /// Holds a function's result.
    pub const RESULT: Self = Self(1);
    /// Points to the stack of spill slots, links and arguments.
    pub const STACK: Self = Self(62);
    /// Holds the return address, written by `JumpSubroutine`.
    pub const LINK: Self = Self(63);

    /// Points to the stack of the objects that a program can address.
    pub const OBJECT_STACK: Self = Self(64);
    /// How many integer registers there are.
    pub const COUNT: usize = 65;

    /// One of those that both classes have.
    pub fn new(number: u8) -> Option<Self> {
        (number < 64).then_some(Self(number))
    }

    /// A stack pointer always counts in words, and traps if it goes below its stack.
    pub fn is_stack_pointer(self) -> bool {
        matches!(self, Self::STACK | Self::OBJECT_STACK)
    }

    pub const fn number(self) -> u8 {
        self.0
    }
}

/// Names a piece of a program's data.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);
entity_impl!(Symbol, "symbol");

/// A number known before the run: `scale * symbol + offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constant {
    /// The scale is 1, 2 or 4, for an address in words, half-words or bytes.
    pub symbol: Option<(u8, Symbol)>,
    pub offset: i32,
}

impl From<i32> for Constant {
    fn from(offset: i32) -> Self {
        Self { symbol: None, offset }
    }
}

/// A part of a word. Its address counts in its own size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
pub enum Narrow {
    Byte,
    SignedByte,
    Half,
    SignedHalf,
}

/// Several bytes whose address counts in bytes, as a C pointer does. They need not be aligned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
pub enum Span {
    #[strum(serialize = "WordAt")]
    Word,
    #[strum(serialize = "HalfAt")]
    Half,
    #[strum(serialize = "SignedHalfAt")]
    SignedHalf,
    #[strum(serialize = "FloatAt")]
    Float,
    #[strum(serialize = "DoubleAt")]
    Double,
}

/// Somewhere a value can be read or written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    Register(Register),
    /// A float register.
    Float(Register),
    Memory(Constant),
    Indirect(Register),
    IndirectOffset(Register, Constant),
    /// A stack pointer counts in words here too; any other register in the narrow unit.
    Narrow(Narrow, Register, Constant),
    /// A stack pointer counts in words here too; any other register in bytes.
    Span(Span, Register, Constant),
}

impl Address {
    pub fn is_memory(self) -> bool {
        !matches!(self, Self::Register(_) | Self::Float(_))
    }

    /// The integer register that it is, or that it counts from.
    fn integer_register(self) -> Option<Register> {
        match self {
            Self::Register(register)
            | Self::Indirect(register)
            | Self::IndirectOffset(register, _)
            | Self::Narrow(_, register, _)
            | Self::Span(_, register, _) => Some(register),
            Self::Float(_) | Self::Memory(_) => None,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::Float(_) | Self::Span(Span::Float | Span::Double, ..))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Immediate(Constant),
    /// The bits of a `double`.
    Real(u64),
    At(Address),
}

impl Value {
    pub fn is_float(self) -> bool {
        match self {
            Self::Immediate(_) => false,
            Self::Real(_) => true,
            Self::At(address) => address.is_float(),
        }
    }
}

impl From<Address> for Value {
    fn from(address: Address) -> Self {
        Self::At(address)
    }
}

impl From<Register> for Value {
    fn from(register: Register) -> Self {
        Self::At(Address::Register(register))
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Immediate(number.into())
    }
}

/// The operator of a `Quad`. A final `U` means unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, FromRepr)]
#[strum(ascii_case_insensitive)]
#[repr(u8)]
pub enum Operator {
    Add,
    /// `a + 2 * b`.
    Add2,
    /// `a + 4 * b`.
    Add4,
    /// `a + 8 * b`.
    Add8,
    Sub,
    Mul,
    /// The high word of the unsigned product.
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
    /// Rotates right.
    Ror,
    /// Sign-extends the low `b` bits of `a`.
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
}

impl Operator {
    /// Wraps on overflow, and takes shift counts modulo 32. `None` is a division by zero.
    #[inline(always)]
    pub(crate) fn apply(self, a: u32, b: u32) -> Option<u32> {
        let (signed_a, signed_b) = (a as i32, b as i32);
        Some(match self {
            Self::Add => a.wrapping_add(b),
            Self::Add2 => a.wrapping_add(b << 1),
            Self::Add4 => a.wrapping_add(b << 2),
            Self::Add8 => a.wrapping_add(b << 3),
            Self::Sub => a.wrapping_sub(b),
            Self::Mul => a.wrapping_mul(b),
            Self::MulHighU => ((u64::from(a) * u64::from(b)) >> 32) as u32,
            Self::Div | Self::Rem if b == 0 => return None,
            Self::Div => signed_a.wrapping_div(signed_b) as u32,
            Self::Rem => signed_a.wrapping_rem(signed_b) as u32,
            Self::DivU => a.checked_div(b)?,
            Self::RemU => a.checked_rem(b)?,
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Shl => a.wrapping_shl(b),
            Self::Shr => signed_a.wrapping_shr(b) as u32,
            Self::ShrU => a.wrapping_shr(b),
            Self::Ror => a.rotate_right(b),
            Self::Extend => {
                let unused = 32u32.wrapping_sub(b);
                signed_a.wrapping_shl(unused).wrapping_shr(unused) as u32
            }
            Self::Eq => (a == b).into(),
            Self::Ne => (a != b).into(),
            Self::Lt => (signed_a < signed_b).into(),
            Self::Le => (signed_a <= signed_b).into(),
            Self::Gt => (signed_a > signed_b).into(),
            Self::Ge => (signed_a >= signed_b).into(),
            Self::LtU => (a < b).into(),
            Self::LeU => (a <= b).into(),
            Self::GtU => (a > b).into(),
            Self::GeU => (a >= b).into(),
        })
    }
}

/// Branch offsets count from the branching instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instruction {
    Move(Address, Value),
    Quad(Address, Operator, Value, Value),
    /// A listing spells it `Quad` too.
    FloatQuad(Address, FloatOperator, Value, Value),
    Unary(Address, FloatFunction, Value),
    BranchIfZero(Register, i32),
    /// Branches if the operator gives anything but zero. The compiler uses it only for an exercise.
    BranchIf(Operator, Value, Value, i32),
    BranchIndirect(Register),
    JumpSubroutine(i32),
    /// Calls the function that the register points to.
    JumpSubroutineIndirect(Register),
    /// Ends the run with this exit code.
    Halt(Value),
    /// Ends the run in a trap with this message.
    Abort(Box<[u8]>),
    /// Reads a byte of input, or -1 at its end.
    GetChar(Address),
    PutChar(Value),
    /// Queues a value for the next `Print`, `Scan` or `Service`. A float takes two words.
    Argument(Value),
    /// C's `printf` on the queued values.
    Print(Address, Box<[u8]>),
    /// C's `scanf` on the queued byte addresses.
    Scan(Address, Box<[u8]>),
    /// Runs the routine on the queued values.
    Service(Address, Routine),
}

impl Instruction {
    /// How far a branch or a call goes, if that is fixed.
    pub fn offset(&self) -> Option<i32> {
        match *self {
            Self::BranchIfZero(_, offset)
            | Self::BranchIf(.., offset)
            | Self::JumpSubroutine(offset) => Some(offset),
            _ => None,
        }
    }

    pub fn offset_mut(&mut self) -> Option<&mut i32> {
        match self {
            Self::BranchIfZero(_, offset)
            | Self::BranchIf(.., offset)
            | Self::JumpSubroutine(offset) => Some(offset),
            _ => None,
        }
    }

    pub(crate) fn sources(&self) -> [Option<Value>; 2] {
        match *self {
            Self::Quad(_, _, a, b) | Self::FloatQuad(_, _, a, b) | Self::BranchIf(_, a, b, _) => {
                [Some(a), Some(b)]
            }
            Self::Move(_, a)
            | Self::Unary(_, _, a)
            | Self::Halt(a)
            | Self::PutChar(a)
            | Self::Argument(a) => [Some(a), None],
            _ => [None, None],
        }
    }

    /// Whether an operand is the integer register, or counts from it.
    pub(crate) fn mentions(&self, register: Register) -> bool {
        let places = self.sources().into_iter().filter_map(|source| match source {
            Some(Value::At(address)) => Some(address),
            _ => None,
        });
        places.chain(self.destination()).any(|it| it.integer_register() == Some(register))
    }

    /// Whether each operand is a float just where the instruction needs one.
    pub(crate) fn has_fitting_classes(&self) -> bool {
        let (takes_floats, gives_float) = match *self {
            Self::Move(_, value) | Self::Argument(value) => (value.is_float(), value.is_float()),
            Self::FloatQuad(_, operator, ..) => (true, !operator.gives_integer()),
            Self::Unary(_, function, _) => (!function.takes_integer(), !function.gives_integer()),
            _ => (false, false),
        };
        self.sources().into_iter().flatten().all(|source| source.is_float() == takes_floats)
            && self.destination().is_none_or(|to| to.is_float() == gives_float)
    }

    pub fn destination(&self) -> Option<Address> {
        match *self {
            Self::Move(to, _)
            | Self::Quad(to, ..)
            | Self::FloatQuad(to, ..)
            | Self::Unary(to, ..)
            | Self::Service(to, _)
            | Self::GetChar(to)
            | Self::Print(to, _)
            | Self::Scan(to, _) => Some(to),
            _ => None,
        }
    }
}
