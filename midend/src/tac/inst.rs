//! Instructions and their operands.

use super::{BinaryOp, Block, FuncId, GlobalId, ObjectId, Position, Var};
use smallvec::SmallVec;
use std::ops::Range;
use strum::{Display, EnumString};

/// What an address counts in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unit {
    Byte,
    Half,
    Word,
}

impl Unit {
    pub fn bytes(self) -> i32 {
        1 << self as i32
    }
}

/// The size of an access, and how a load extends it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Width {
    I8,
    U8,
    I16,
    U16,
    Word,
}

impl Width {
    pub fn unit(self) -> Unit {
        match self {
            Self::I8 | Self::U8 => Unit::Byte,
            Self::I16 | Self::U16 => Unit::Half,
            Self::Word => Unit::Word,
        }
    }

    pub fn unsigned(unit: Unit) -> Self {
        match unit {
            Unit::Byte => Self::U8,
            Unit::Half => Self::U16,
            Unit::Word => Self::Word,
        }
    }

    /// The operation that turns a word into what storing and reloading it would give.
    pub fn narrowing(self) -> Option<(BinaryOp, i32)> {
        match self {
            Self::I8 => Some((BinaryOp::Extend, 8)),
            Self::U8 => Some((BinaryOp::And, 0xff)),
            Self::I16 => Some((BinaryOp::Extend, 16)),
            Self::U16 => Some((BinaryOp::And, 0xffff)),
            Self::Word => None,
        }
    }
}

/// A number, or a global's address plus a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constant {
    pub global: Option<(GlobalId, Unit)>,
    pub offset: i32,
}

impl From<i32> for Constant {
    fn from(offset: i32) -> Self {
        Self { global: None, offset }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Var(Var),
    Const(Constant),
}

impl Operand {
    pub fn var(self) -> Option<Var> {
        if let Self::Var(var) = self { Some(var) } else { None }
    }

    pub fn integer(self) -> Option<i32> {
        if let Self::Const(Constant { global: None, offset }) = self { Some(offset) } else { None }
    }
}

impl From<Var> for Operand {
    fn from(var: Var) -> Self {
        Self::Var(var)
    }
}

impl From<i32> for Operand {
    fn from(number: i32) -> Self {
        Self::Const(number.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    /// Address zero: the index is a pointer.
    Absolute,
    Global(GlobalId),
    /// Takes no index, since the machine adds one register only.
    Frame(ObjectId),
}

/// `base + index + offset`, all counted in `unit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub base: Base,
    pub index: Option<Var>,
    pub offset: i32,
    /// The unit of `width`, or else bytes. In bytes the access need not be aligned.
    pub unit: Unit,
    pub width: Width,
    pub is_volatile: bool,
}

impl Address {
    /// The bytes accessed, counted from `base + index`.
    pub fn bytes(&self) -> Range<i64> {
        let start = i64::from(self.offset) * i64::from(self.unit.bytes());
        start..start + i64::from(self.width.unit().bytes())
    }

    /// Whether both count their offsets from the same byte, if their index has not changed.
    pub fn has_same_origin(&self, other: &Self) -> bool {
        (self.base, self.index) == (other.base, other.index)
            && (self.index.is_none() || self.unit == other.unit)
    }

    /// Whether the two are the same bytes, if their index has not changed.
    pub fn is_same_place(&self, other: &Self) -> bool {
        self.has_same_origin(other) && self.bytes() == other.bytes()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Service {
    GetChar,
    PutChar(Operand),
    /// Queues a value for the next `Print` or `Scan`.
    Argument(Operand),
    Print(Box<[u8]>),
    Scan(Box<[u8]>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Copy(Operand),
    Binary(BinaryOp, Operand, Operand),
    Load(Address),
    Store(Address, Operand),
    /// The address, in this unit, of so many units into a frame object.
    FrameAddress(ObjectId, Unit, Operand),
    Call(FuncId, Vec<Operand>),
    Service(Service),

    Jump(Block),
    /// Goes to the first block unless the variable is zero.
    Branch(Var, [Block; 2]),
    Return(Option<Operand>),
    /// Calls, and returns what the callee does.
    TailCall(FuncId, Vec<Operand>),
    /// Ends the run with this exit code.
    Exit(Operand),
    /// Ends the run in a trap with this message.
    Abort(Box<[u8]>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Inst {
    pub dst: Option<Var>,
    pub op: Operation,
    pub position: Position,
}

impl Operation {
    /// What a load of this width gives, just after `value` was stored there.
    pub fn reloaded(value: Operand, width: Width) -> Self {
        width
            .narrowing()
            .map_or(Self::Copy(value), |(op, bits)| Self::Binary(op, value, bits.into()))
    }

    pub fn is_terminator(&self) -> bool {
        matches!(self, Self::Jump(_) | Self::Branch(..) | Self::Abort(_)) || self.hands_over()
    }

    /// Whether the function ends here with the statics on show.
    pub fn hands_over(&self) -> bool {
        matches!(self, Self::Return(_) | Self::TailCall(..) | Self::Exit(_))
    }

    /// Whether it runs another function.
    pub fn is_call(&self) -> bool {
        matches!(self, Self::Call(..) | Self::TailCall(..))
    }

    /// The function that a call runs, where that is known.
    pub fn callee(&self) -> Option<FuncId> {
        match *self {
            Self::Call(callee, _) | Self::TailCall(callee, _) => Some(callee),
            _ => None,
        }
    }

    pub fn address(&self) -> Option<&Address> {
        match self {
            Self::Load(address) | Self::Store(address, _) => Some(address),
            _ => None,
        }
    }

    pub fn address_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Load(address) | Self::Store(address, _) => Some(address),
            _ => None,
        }
    }

    /// Whether nothing but its result depends on it. A division that may trap is not pure; a
    /// load is, as in C.
    pub fn is_pure(&self) -> bool {
        match self {
            Self::Copy(_) | Self::FrameAddress(..) => true,
            Self::Binary(op, _, right) => !op.divides() || right.integer().is_some_and(|n| n != 0),
            Self::Load(address) => !address.is_volatile,
            _ => false,
        }
    }

    pub fn successors(&self) -> &[Block] {
        match self {
            Self::Jump(target) => std::slice::from_ref(target),
            Self::Branch(_, targets) => targets,
            _ => &[],
        }
    }

    pub fn successors_mut(&mut self) -> &mut [Block] {
        match self {
            Self::Jump(target) => std::slice::from_mut(target),
            Self::Branch(_, targets) => targets,
            _ => &mut [],
        }
    }

    /// The operands that may be constants: all but an index and a branch's condition.
    pub fn operands(&self) -> SmallVec<[Operand; 2]> {
        let mut operands = SmallVec::new();
        self.for_each_operand(|operand| operands.push(operand));
        operands
    }

    fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        match *self {
            Self::Binary(_, left, right) => {
                visit(left);
                visit(right);
            }
            Self::Call(_, ref args) | Self::TailCall(_, ref args) => {
                for &arg in args {
                    visit(arg);
                }
            }
            Self::Copy(operand)
            | Self::Store(_, operand)
            | Self::FrameAddress(_, _, operand)
            | Self::Service(Service::PutChar(operand) | Service::Argument(operand))
            | Self::Return(Some(operand))
            | Self::Exit(operand) => visit(operand),
            _ => {}
        }
    }

    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        match self {
            Self::Binary(_, left, right) => {
                visit(left);
                visit(right);
            }
            Self::Call(_, args) | Self::TailCall(_, args) => {
                for arg in args {
                    visit(arg);
                }
            }
            Self::Copy(operand)
            | Self::Store(_, operand)
            | Self::FrameAddress(_, _, operand)
            | Self::Service(Service::PutChar(operand) | Service::Argument(operand))
            | Self::Return(Some(operand))
            | Self::Exit(operand) => visit(operand),
            _ => {}
        }
    }

    /// The variables read, with repeats: an index or condition first, then the operands.
    pub fn uses(&self) -> SmallVec<[Var; 4]> {
        let mut uses = SmallVec::new();
        if let Self::Branch(var, _)
        | Self::Load(Address { index: Some(var), .. })
        | Self::Store(Address { index: Some(var), .. }, _) = *self
        {
            uses.push(var);
        }
        self.for_each_operand(|operand| uses.extend(operand.var()));
        uses
    }

    pub fn for_each_use_mut(&mut self, mut visit: impl FnMut(&mut Var)) {
        if let Self::Branch(var, _)
        | Self::Load(Address { index: Some(var), .. })
        | Self::Store(Address { index: Some(var), .. }, _) = self
        {
            visit(var);
        }
        self.for_each_operand_mut(|operand| {
            if let Operand::Var(var) = operand {
                visit(var);
            }
        });
    }
}

impl Inst {
    /// Makes a load or store read or write `var` in place of memory.
    pub(crate) fn access_variable_instead(&mut self, var: Var) {
        match self.op {
            Operation::Load(address) => self.op = Operation::reloaded(var.into(), address.width),
            Operation::Store(_, value) => (self.dst, self.op) = (Some(var), Operation::Copy(value)),
            _ => {}
        }
    }
}
