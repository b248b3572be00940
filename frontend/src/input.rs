//! What the caller gives the front end, which touches no file itself.

use std::io;
use std::path::{Path, PathBuf};

/// Where `#include` gets its files.
pub trait Files: Sync {
    /// The file's text, with `\n` ending its lines.
    fn read(&self, path: &Path) -> io::Result<String>;

    /// A path that is the same for every way of naming the file.
    fn identity(&self, path: &Path) -> PathBuf;
}

pub struct Input<'a> {
    pub units: Vec<TranslationUnit>,
    pub files: &'a dyn Files,
    /// The function to run, if it is not `main`.
    pub entry: Option<&'a str>,
    /// Whether the TAC is to have the clues that only `-O3` uses.
    pub wants_clues: bool,
}

#[derive(Clone)]
pub struct TranslationUnit {
    pub path: PathBuf,
    pub text: String,
    pub flags: Flags,
}

/// What a command line tells the preprocessor about one unit.
#[derive(Clone, Default, PartialEq)]
pub struct Flags {
    /// `-iquote`: where only `#include "name"` looks, before `include_dirs`.
    pub quote_dirs: Vec<PathBuf>,
    /// `-I`, and then `-isystem`.
    pub include_dirs: Vec<PathBuf>,
    /// In order, since the last word on a name holds.
    pub macros: Vec<MacroFlag>,
    /// `-include`: the headers to read before the unit's first line.
    pub first_headers: Vec<PathBuf>,
}

#[derive(Clone, PartialEq)]
pub enum MacroFlag {
    /// `-D`, with `NAME` or `NAME=VALUE`.
    Define(String),
    /// `-U`.
    Undefine(String),
}

impl Flags {
    /// The directives that `-D`, `-U` and `-include` stand for.
    pub(crate) fn directives(&self) -> String {
        let mut text = String::new();
        for flag in &self.macros {
            text += &match flag {
                MacroFlag::Define(define) => {
                    let (name, value) = define.split_once('=').unwrap_or((define, "1"));
                    format!("#define {name} {value}\n")
                }
                MacroFlag::Undefine(name) => format!("#undef {name}\n"),
            };
        }
        for header in &self.first_headers {
            text += &format!("#include \"{}\"\n", header.display());
        }
        text
    }
}
