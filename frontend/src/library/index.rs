//! What the bundled library offers, and where.
//!
//! To learn that by parsing the library would take longer than to compile most programs. So
//! `index.txt` has it ready, and a test in `indexing.rs` holds that to what the parser finds. Each
//! line is a name and the three fields of its [`Symbol`], with `-` for none.

use crate::types::{Float, Int, Kind, Type};
use std::cmp::Ordering;

pub const INDEX: &str = include_str!("index.txt");

/// A function, a variable, a type or a macro of the library.
#[derive(Clone, Copy, Default)]
pub struct Symbol {
    /// The first header that declares it.
    pub header: Option<&'static str>,
    /// The source file that defines it.
    pub source: Option<&'static str>,
    pub result: Option<Returns>,
}

/// The results that a caller would misread if it expected an `int`.
#[derive(Clone, Copy, PartialEq, strum::EnumString, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Returns {
    Float,
    Double,
    LongDouble,
    LongLong,
    Unsigned,
    VoidPointer,
    CharPointer,
}

impl Returns {
    pub fn ty(self) -> Type {
        match self {
            Self::Float => Float::Single.into(),
            Self::Double => Float::Double.into(),
            Self::LongDouble => Float::LongDouble.into(),
            Self::LongLong => Int::LongLong.into(),
            Self::Unsigned => Int::UnsignedInt.into(),
            Self::VoidPointer => Type::from(Kind::Void).pointer_to(),
            Self::CharPointer => Type::from(Int::Char).pointer_to(),
        }
    }
}

/// For a name that the library does not have, every field is `None`.
///
/// The lines are sorted, so this is a binary search in the text. Most programs ask for few names,
/// and to read all the lines first would take longer.
pub fn look_up(name: &str) -> Symbol {
    let mut lines = INDEX;
    while !lines.is_empty() {
        let start = lines[..lines.len() / 2].rfind('\n').map_or(0, |newline| newline + 1);
        let (line, later) = lines[start..].split_once('\n').expect("every line has its end");
        let (own_name, fields) = line.split_once(' ').expect("a line starts with a name");
        match name.cmp(own_name) {
            Ordering::Less => lines = &lines[..start],
            Ordering::Equal => return read_fields(fields),
            Ordering::Greater => lines = later,
        }
    }
    Symbol::default()
}

fn read_fields(fields: &'static str) -> Symbol {
    let mut words = fields.split_ascii_whitespace();
    let mut field = || words.next().filter(|&word| word != "-");
    let (header, source, result) = (field(), field(), field());
    let result = result.map(|word| word.parse().expect("the index has only known results"));
    Symbol { header, source, result }
}
