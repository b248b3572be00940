//! The files that a command is given, where `-` is standard input.

use super::args::Common;
use super::terminal;
use crate::source::{Source, Unit};
use crate::{Options, Program, files};
use anyhow::{Context, Result, anyhow};
use quadc_midend::graph_file::parse_graph;
use quadc_midend::tac;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// Each displays as its files' extension.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Language {
    C,
    Tac,
    Quad,
    Graph,
    Col,
}

impl Language {
    fn guess(text: &str) -> Self {
        let has_line = |starts: &[&str]| {
            text.lines().any(|line| starts.iter().any(|start| line.trim_start().starts_with(start)))
        };
        // What only one language has comes first; then whichever parser takes it.
        if has_line(&[".function ", "Move(", "Quad("]) {
            Self::Quad
        } else if has_line(&["#include", "#define", "int ", "void "]) {
            Self::C
        } else if has_line(&["p edge ", "p col "]) {
            Self::Col
        } else if tac::parse("", text).is_ok() {
            Self::Tac
        } else if parse_graph(text).is_ok() {
            Self::Graph
        } else if text.contains(['{', '}']) && text.contains(';') && !has_line(&["function "]) {
            Self::C
        } else {
            Self::Tac
        }
    }
}

/// All of it. It is read once, however often it is asked for.
pub fn standard_input() -> Result<&'static [u8]> {
    static BYTES: OnceLock<io::Result<Vec<u8>>> = OnceLock::new();
    let bytes = BYTES.get_or_init(|| files::read_limited(io::stdin().lock()));
    bytes.as_deref().map_err(|error| anyhow!("{error}")).context("cannot read standard input")
}

/// Each file's name and text. Standard input is named for its language, as in `stdin.c`.
pub fn read(paths: &[PathBuf], common: &Common) -> Result<Vec<Unit>> {
    let read_one = |path: &PathBuf| {
        if path != Path::new("-") {
            return Ok((path.clone(), files::read_text(path)?));
        }
        let text = files::decode(standard_input()?);
        let language = common.language.unwrap_or_else(|| Language::guess(&text));
        Ok((format!("stdin.{language}").into(), text))
    };
    paths.iter().map(read_one).collect()
}

/// Shows the warnings too.
pub fn load(units: Vec<Unit>, options: &Options) -> Result<Program> {
    let program = Program::new(Source::read(units, options)?, options)?;
    terminal::report_warnings(program.warnings.as_ref());
    Ok(program)
}
