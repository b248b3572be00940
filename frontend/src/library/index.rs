//! What the bundled library offers, and where.
//!
//! To learn that by parsing the library would take longer than to compile most programs. So
//! `index.txt` has it ready, and a test in `indexing.rs` holds that to what the parser finds. Each
//! line is a name and the three fields of its [`Symbol`], with `-` for none.

use crate::types::{Float, Int, Kind, Type};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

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
pub fn look_up(name: &str) -> Symbol {
    static SYMBOLS: LazyLock<FxHashMap<&str, Symbol>> =
        LazyLock::new(|| INDEX.lines().map(read_line).collect());
    SYMBOLS.get(name).copied().unwrap_or_default()
}

fn read_line(line: &'static str) -> (&'static str, Symbol) {
    let mut words = line.split_ascii_whitespace();
    let name = words.next().expect("a line of the index starts with a name");
    let mut field = || words.next().filter(|&word| word != "-");
    let (header, source, result) = (field(), field(), field());
    let result = result.map(|word| word.parse().expect("the index has only known results"));
    (name, Symbol { header, source, result })
}
