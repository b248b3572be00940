//! Turns TAC and a checked allocation into Move/Quad code: frames, calls, and a linked program.
//!
//! This crate is a part of `quadc`, whose library is the stable interface.

mod frame;
mod layout;
mod linker;
mod long_jumps;
mod names;
mod objects;
mod operands;
mod select;
mod slots;

pub use layout::{FunctionCode, Mode, Probe, generate};
pub use linker::link;
pub use select::Swap;

use quadc_midend::annotate::Labels;
use quadc_midend::regalloc::{Allocation, Conventions, Problem};
use quadc_midend::tac::{Function, Module};

/// A function with its proven allocations.
#[derive(Clone, Copy)]
pub struct Allocated<'a> {
    pub module: &'a Module,
    pub function: &'a Function,
    /// Where arguments go.
    pub conventions: Conventions,
    /// What it must preserve for its callers.
    pub promise: Conventions,
    /// One for each of the function's [classes](Function::classes).
    pub classes: &'a [ClassAllocation],
}

pub struct ClassAllocation {
    pub problem: Problem,
    pub allocation: Allocation,
    pub labels: Labels,
}

impl<'a> Allocated<'a> {
    /// Every function has this class. Its problem serves for the blocks and ops, which all share.
    fn integers(self) -> &'a ClassAllocation {
        &self.classes[0]
    }
}
