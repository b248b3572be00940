//! The text form of TAC: one instruction, label or declaration a line.

mod body;
mod parse;
mod print;
mod stray;
mod tokens;

pub use parse::parse;
pub use print::Printer;
pub use stray::describe_stray;

/// The version that the `.format` directive names. Each adds to the forms of the one before.
const FORMAT_VERSION: i32 = 3;

#[derive(Debug, thiserror::Error)]
#[error("{line}:{column}: {message}")]
pub struct ParseError {
    pub line: u32,
    pub column: usize,
    pub message: String,
}
