//! The register machine: its instructions, their text form, an interpreter and its counters.
//!
//! This crate knows no compiler. It is a part of `quadc`, whose library is the stable interface.

mod counts;
mod decode;
mod fast;
mod instruction;
mod listing;
mod machine;
mod memory;
mod program;
mod services;
mod trap;

pub use counts::{Accesses, Counts, Kind};
pub use instruction::{Address, Constant, Instruction, Narrow, Operator, Register, Span, Value};
pub use listing::{ListingError, parse_listing};
pub use machine::{Limits, Machine, Run, SetupError};
pub use program::{
    Argument, Data, Element, Entry, FrameArea, Function, Position, Program, SetError, SourceFile,
    Statement, Symbol,
};
pub use trap::Trap;
