//! The register machine: its instructions, their text form, an interpreter and its counters.
//!
//! This crate knows no compiler. It is a part of `quadc`, whose library is the stable interface.

mod cost;
mod counts;
mod decode;
mod fast;
mod float;
mod instruction;
mod listing;
mod machine;
mod memory;
mod program;
mod routine;
mod run;
mod services;
mod skim;
mod trap;
mod watch;

pub use counts::{Accesses, Class, Counts, Kind};
pub use float::{FloatFunction, FloatOperator};
pub use instruction::{
    Address, Constant, Instruction, Narrow, Operator, Register, Span, Symbol, Value,
};
pub use listing::{Listing, ListingError, Syntax, parse_listing};
pub use machine::{Limits, Machine, SetupError};
pub use program::{
    Argument, Data, Element, Entry, FrameArea, Function, Position, Program, SetError, SourceFile,
    Statement,
};
pub use routine::Routine;
pub use run::Run;
pub use services::{Files, World, file_name};
pub use skim::{Progress, Skimmer};
pub use trap::Trap;
pub use watch::{Change, Contents, Place, Step, Watcher};
