//! A linked program: code, data, and what is known about their origin.

use crate::counts::Kind;
use crate::instruction::{Address, Constant, Instruction, Symbol};
use cranelift_entity::PrimaryMap;
use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;
use strum::{Display, EnumString};

/// Its `Display` form is the listing, which [`parse_listing`](crate::parse_listing) reads back.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    pub code: Vec<Statement>,
    pub data: PrimaryMap<Symbol, Data>,
    /// In the order of their code.
    pub functions: Vec<Function>,
    /// Without one, the run starts at the first instruction.
    pub entry: Option<Entry>,
    pub files: Vec<SourceFile>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub instruction: Instruction,
    pub position: Position,
    /// The function that it was written in, if inlining has moved it.
    pub inlined_from: Option<Arc<str>>,
    /// The trailing comment. For a load or store, the compiler names the variable here.
    pub note: Option<Arc<str>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// An index into [`Program::files`].
    pub file: u32,
    pub line: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SourceFile {
    pub name: String,
    /// The text of the lines that have code.
    pub lines: BTreeMap<u32, String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Data {
    pub name: String,
    /// Whether this is a register candidate's home, whose traffic is of kind `static`.
    pub is_home: bool,
    /// Constant data may have been folded into the code, so it cannot be set.
    pub is_constant: bool,
    pub element: Element,
    /// The size in words of an array or structure; `None` for a scalar.
    pub array_words: Option<u32>,
    /// Set if its address is the pointer to a function: an index into [`Program::functions`].
    /// Unlike the place of the code, that address is the same under every allocator.
    pub function: Option<usize>,
    /// A power of two that its address in bytes must be a multiple of.
    pub alignment: Option<u32>,
    /// Initial words by ascending offset. The rest are zero.
    pub initial: Vec<(u32, Constant)>,
}

impl Data {
    pub fn words(&self) -> u32 {
        self.array_words.unwrap_or(if self.element == Element::F64 { 2 } else { 1 })
    }
}

/// How to read a piece of data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Element {
    Bool,
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F32,
    F64,
    /// May hold addresses, which differ between compilations.
    Raw,
}

impl Element {
    pub(crate) fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    fn range(self) -> RangeInclusive<i64> {
        match self {
            Self::Bool => 0..=1,
            Self::I8 => i8::MIN.into()..=i8::MAX.into(),
            Self::U8 => 0..=u8::MAX.into(),
            Self::I16 => i16::MIN.into()..=i16::MAX.into(),
            Self::U16 => 0..=u16::MAX.into(),
            Self::I32 => i32::MIN.into()..=i32::MAX.into(),
            Self::U32 | Self::Raw => 0..=u32::MAX.into(),
            Self::F32 | Self::F64 => i64::MIN..=i64::MAX,
        }
    }

    pub(crate) fn value_of(self, word: u32) -> i64 {
        match self {
            Self::I8 => (word as i8).into(),
            Self::Bool | Self::U8 => (word as u8).into(),
            Self::I16 => (word as i16).into(),
            Self::U16 => (word as u16).into(),
            Self::I32 => (word as i32).into(),
            Self::U32 | Self::F32 | Self::F64 | Self::Raw => word.into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub name: String,
    /// The index of its first instruction.
    pub start: usize,
    pub returns_value: bool,
    pub frame: Vec<FrameArea>,
}

/// Offsets from the stack pointer whose traffic is of one kind.
#[derive(Clone, Debug, PartialEq)]
pub struct FrameArea {
    pub kind: Kind,
    pub offsets: Range<i32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// An index into [`Program::functions`].
    pub function: usize,
    pub arguments: Vec<Argument>,
}

/// A parameter of the entry function, and where the function expects it.
#[derive(Clone, Debug, PartialEq)]
pub struct Argument {
    pub name: String,
    pub place: Address,
    pub value: i32,
}

#[derive(Debug, thiserror::Error)]
pub enum SetError {
    #[error("there is no static or entry parameter of that name")]
    UnknownName,
    #[error("it is not an integer or floating-point variable")]
    NotANumber,
    #[error("it is const")]
    Constant,
    #[error("the value does not fit its type, {0}")]
    OutOfRange(Element),
}

impl Program {
    /// Gives a parameter of the entry function, or else a scalar static, its first value.
    pub fn set(&mut self, name: &str, value: i64) -> Result<(), SetError> {
        let mut arguments = self.entry.iter_mut().flat_map(|entry| &mut entry.arguments);
        if let Some(argument) = arguments.find(|argument| argument.name == name) {
            let fits =
                Element::I32.range().contains(&value) || Element::U32.range().contains(&value);
            return fits
                .then(|| argument.value = value as i32)
                .ok_or(SetError::OutOfRange(Element::I32));
        }
        let data =
            self.data.values_mut().find(|data| data.name == name).ok_or(SetError::UnknownName)?;
        if data.array_words.is_some() || data.element == Element::Raw {
            Err(SetError::NotANumber)
        } else if data.is_constant {
            Err(SetError::Constant)
        } else if !data.element.range().contains(&value) {
            Err(SetError::OutOfRange(data.element))
        } else {
            let bits = match data.element {
                Element::F32 => (value as f32).to_bits().into(),
                Element::F64 => (value as f64).to_bits(),
                _ => value as u64,
            };
            let word = |index: u32| (index, ((bits >> (32 * index)) as i32).into());
            data.initial = (0..data.words()).map(word).collect();
            Ok(())
        }
    }

    /// The function that holds the instruction at `pc`.
    pub fn function_at(&self, pc: usize) -> Option<&Function> {
        self.functions[..self.functions.partition_point(|function| function.start <= pc)].last()
    }

    /// Whether a jump from `pc` to `target` is a call, or a tail call, of a function other than its own.
    pub(crate) fn enters_another_function(&self, pc: usize, target: usize) -> bool {
        let start_of = |pc| self.function_at(pc).map(|function| function.start);
        start_of(target) == Some(target) && start_of(pc) != Some(target)
    }
}
