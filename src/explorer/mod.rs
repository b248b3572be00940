//! The explorer: one page, which `serve` keeps live and `report` freezes in a file.
//!
//! The page asks questions about a program. `tac`, `run`, `colouring` and `recording` make the
//! answers, in the shapes that `web/scripts/types.d.ts` describes from the other side.

mod colouring;
mod page;
mod recording;
mod report;
mod run;
mod scripts;
mod server;
mod tac;

pub use page::Example;
pub use report::{FrozenProgram, report};
pub use server::{Limits, NamedCommand, Site, answer_one_question, serve};
