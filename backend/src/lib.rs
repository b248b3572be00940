//! Turns TAC and a checked allocation into Move/Quad code: frames, calls, and a linked program.
//!
//! This crate is a part of `quadc`, whose library is the stable interface.

mod frame;
mod layout;
mod link_register;
mod linker;
mod select;
mod slots;

pub use layout::{FunctionCode, Mode, Probe, generate};
pub use linker::link;

use quadc_midend::annotate::Labels;
use quadc_midend::regalloc::{Allocation, Problem};
use quadc_midend::tac::{Function, Module};

/// A function with its proven allocation.
#[derive(Clone, Copy)]
pub struct Allocated<'a> {
    pub module: &'a Module,
    pub function: &'a Function,
    pub problem: &'a Problem,
    pub allocation: &'a Allocation,
    pub labels: &'a Labels,
}
