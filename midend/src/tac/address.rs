//! The places that loads and stores reach.

use super::{BinaryOp, Class, FrameObject, Global, GlobalId, ObjectId, Var};
use cranelift_entity::PrimaryMap;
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
    F32,
    F64,
}

impl Width {
    pub fn bytes(self) -> i32 {
        match self {
            Self::F32 => 4,
            Self::F64 => 8,
            _ => self.unit().bytes(),
        }
    }

    pub fn class(self) -> Class {
        if matches!(self, Self::F32 | Self::F64) { Class::Float } else { Class::Integer }
    }

    /// Whether an address that is stored and loaded with this width is still the same.
    pub(crate) fn keeps_an_address_whole(self) -> bool {
        matches!(self, Self::Word | Self::F64)
    }

    /// What its address can count in, other than bytes. For a float there is nothing else.
    pub fn unit(self) -> Unit {
        match self {
            Self::I8 | Self::U8 | Self::F32 | Self::F64 => Unit::Byte,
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
            Self::Word | Self::F32 | Self::F64 => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    /// The start of a global.
    pub(crate) fn of_global(global: GlobalId, width: Width) -> Self {
        let base = Base::Global(global);
        Self { base, index: None, offset: 0, unit: width.unit(), width, is_volatile: false }
    }

    /// The bytes accessed, counted from `base + index`.
    pub fn bytes(&self) -> Range<i64> {
        let start = i64::from(self.offset) * i64::from(self.unit.bytes());
        start..start + i64::from(self.width.bytes())
    }

    /// Whether its form alone shows that it lies within the global or frame object that it names.
    pub(crate) fn is_in_bounds(
        &self,
        globals: &PrimaryMap<GlobalId, Global>,
        objects: &PrimaryMap<ObjectId, FrameObject>,
    ) -> bool {
        let words = match self.base {
            Base::Absolute => return false,
            Base::Global(global) => globals[global].words(),
            Base::Frame(object) => objects[object].words,
        };
        self.index.is_none() && self.bytes().start >= 0 && self.bytes().end <= 4 * i64::from(words)
    }

    /// Whether both count their offsets from the same byte, if their index has not changed.
    pub fn has_same_origin(&self, other: &Self) -> bool {
        (self.base, self.index) == (other.base, other.index)
            && (self.index.is_none() || self.unit == other.unit)
    }

    /// Whether the two are the same bytes for the same class of registers, if their index has not changed.
    pub fn is_same_place(&self, other: &Self) -> bool {
        self.has_same_origin(other)
            && self.bytes() == other.bytes()
            && self.width.class() == other.width.class()
    }
}
