//! Graphviz's language, read by its grammar:
//!
//! ```text
//! graph     = ["strict"] ("graph" | "digraph") [id] "{" statement* "}"
//! statement = ("graph" | "node" | "edge") list+ | id "=" id | end ("--" end)* list*
//! end       = id [":" id [":" id]] ("," ...)* | ["subgraph" [id]] "{" statement* "}"
//! list      = "[" (id "=" id)* "]"
//! ```
//!
//! `parser` follows that, and `drawing` gives the statements their meaning.

mod drawing;
mod lexer;
mod parser;

use super::Result;
use crate::regalloc::Graph;
use lexer::{Token, tokens};

const OPENERS: [&str; 4] = ["strict", "graph", "digraph", "subgraph"];

/// As `graph name {` does, and `graph: a b` does not.
pub(super) fn starts_like_dot(text: &str) -> bool {
    let first: Vec<Token> = tokens(text).take(2).collect();
    let [opener, next] = &first[..] else { return false };
    OPENERS.iter().any(|it| opener.is(it)) && (next.is_id() || next.is("{"))
}

pub(super) fn read(text: &str) -> Result<Graph> {
    parser::parse(text)?.into_graph()
}
