//! An interpreter for RV32IM that counts loads and stores, and holds a program to K registers.
//!
//! It knows nothing of compilers or of quadc. The instructions are those of *The RISC-V Instruction
//! Set Manual, Volume I*, and one more by which a program asks for a service, such as printing.

mod decode;
mod format;
mod image;
mod machine;
mod memory;
mod registers;
mod services;

pub use image::Image;
pub use machine::{Run, run};
pub use registers::Registers;
