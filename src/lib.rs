//! quadc compiles C for a simulated register machine, runs it, and counts exactly how many loads
//! and stores each register allocator costs.
//!
//! ```
//! use quadc::{Options, Program, Registry};
//!
//! let source = "int main(void) { int s = 0; for (int i = 1; i <= 10; i++) s += i; return s; }";
//! let program = Program::from_source("sum.c", source, &Options::default())?;
//! let registry = Registry::new();
//!
//! let in_memory = program.compile(registry.get("memory")?, 4)?.run()?;
//! let coloured = program.compile(registry.get("color")?, 4)?.run()?;
//! assert_eq!((in_memory.exit_code, coloured.exit_code), (55, 55));
//! assert!(in_memory.counts.traffic > 0);
//! assert_eq!(coloured.counts.traffic, 0);
//! # Ok::<(), quadc::Error>(())
//! ```
//!
//! [`compare`] ranks many allocators on many programs. To add your own, see [`allocator`].

#![warn(missing_docs)]

#[doc(hidden)]
pub mod cli;

mod compare;
mod compile;
mod counts;
mod external;
mod files;
mod options;
mod profile;
mod program;
mod registry;
mod report;
mod run;
mod views;

pub use anyhow::{Error, Result};
pub use compare::{Comparison, Failure, Mean, Row, compare};
pub use compile::{Compiled, Optimum};
pub use counts::{Accesses, ByKind, Counts};
pub use external::External;
pub use options::Options;
pub use program::Program;
pub use quadc_midend::passes::OptLevel;
pub use registry::Registry;
pub use run::Outcome;

/// What it takes to write an allocator: implement [`Allocator`](allocator::Allocator), and add it to
/// a [`Registry`]. `examples/usage_counts.rs` is a complete one.
pub mod allocator {
    pub use quadc_midend::analysis::{Cfg, Liveness, Loop, LoopId, Loops};
    pub use quadc_midend::regalloc::{
        Allocation, Allocator, AllocatorError, Convention, Edit, Lifetimes, Location, Log, Op,
        OpId, OpKind, Problem, Reg, Role, Slot, Step, Variable,
    };
    pub use quadc_midend::tac::{Block, Var};
}
