//! Three-address code, its analyses and shared passes, the register allocators and their checker.
//!
//! This crate knows no C and no Move/Quad. It is a part of `quadc`, whose library is the stable
//! interface.

pub mod allocators;
pub mod analysis;
pub mod annotate;
pub mod checker;
pub mod conventions;
pub mod passes;
pub mod pose;
pub mod regalloc;
pub mod tac;
pub mod trace;

mod support;

pub use tac::describe_stray;
