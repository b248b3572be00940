//! The first stage: from files to TAC, as it was written.

use crate::files::{self, has_extension};
use crate::options::Options;
use crate::scale::{Reason, Scale};
use anyhow::{Result, bail};
use quadc_frontend::{Files, Flags, Input, MacroFlag, Messages};
use quadc_midend::passes::OptLevel;
use quadc_midend::tac::{self, Module, Notation, ParseError, Position};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, io};

pub(crate) use quadc_frontend::TranslationUnit as Unit;

/// A file that has no flags of its own.
pub(crate) fn plain_unit(path: PathBuf, text: String) -> Unit {
    Unit { path, text, flags: Flags::default() }
}

/// A program before any pass. Nothing later needs to know what language it was in.
pub(crate) struct Source {
    /// That of its first file.
    pub name: String,
    pub module: Module,
    /// These two hold unless the options say otherwise.
    pub level: OptLevel,
    pub scale: Scale,
    /// Every file that was read, headers included.
    pub inputs: Vec<PathBuf>,
    pub warnings: Option<Messages>,
}

impl Source {
    /// C files, which are linked, or one `.tac` file.
    pub fn read(units: Vec<Unit>, options: &Options) -> Result<Self> {
        Self::with_headers(units, options, Headers::FromDisk(Mutex::default()))
    }

    /// From a stranger's text, which can include only the bundled headers.
    pub fn confined(unit: Unit, options: &Options) -> Result<Self> {
        Self::with_headers(vec![unit], options, Headers::OnlyBundled)
    }

    fn with_headers(units: Vec<Unit>, options: &Options, headers: Headers) -> Result<Self> {
        let paths = || units.iter().map(|unit| &unit.path);
        if let Some(listing) = paths().find(|path| has_extension(path, "quad")) {
            bail!(
                "{} is a listing, whose registers are allocated already: it can only be run, alone",
                listing.display()
            );
        }
        if let Some(graph) = paths().find(|path| files::is_graph(path)) {
            bail!("{} is a graph without code: `quadc explain` colours it", graph.display());
        }
        match &units[..] {
            [] => bail!("a program needs at least one file"),
            [Unit { path, text, .. }] if has_extension(path, "tac") => Self::from_tac(path, text),
            _ if paths().any(|path| has_extension(path, "tac")) => {
                bail!("a .tac file is a whole program, and cannot be linked with other files")
            }
            _ => Self::from_c(units, options, headers),
        }
    }

    fn from_tac(path: &Path, text: &str) -> Result<Self> {
        let name = path.display().to_string();
        let module = tac::parse(&name, text).map_err(|error| Misread::new(&name, error))?;
        verify(&module)?;
        let is_exercise = module.functions.values().any(|it| it.terms.notation == Notation::Bare);
        Ok(Self {
            name,
            module,
            level: OptLevel::O0,
            scale: if is_exercise { Scale::Loops(Reason::Exercise) } else { Scale::Run },
            inputs: vec![path.into()],
            warnings: None,
        })
    }

    fn from_c(mut units: Vec<Unit>, options: &Options, headers: Headers) -> Result<Self> {
        let mut inputs: Vec<PathBuf> = units.iter().map(|unit| unit.path.clone()).collect();
        // The options overrule a unit's own flags: their folders come first, and their macros last.
        for Unit { flags, .. } in &mut units {
            flags.include_dirs.splice(..0, options.include_dirs.iter().cloned());
            flags.macros.extend(options.defines.iter().cloned().map(MacroFlag::Define));
        }
        let output = quadc_frontend::compile(&Input {
            units,
            files: &headers,
            entry: options.entry.as_deref(),
            wants_clues: options.opt_level >= Some(OptLevel::O3),
        })?;
        if let Headers::FromDisk(read) = headers {
            inputs.extend(read.into_inner().unwrap_or_else(PoisonError::into_inner));
        }
        if cfg!(debug_assertions) {
            verify(&output.module)?;
        }
        Ok(Self {
            name: inputs[0].display().to_string(),
            module: output.module,
            level: OptLevel::O1,
            scale: Scale::Run,
            inputs,
            warnings: output.warnings,
        })
    }
}

pub(crate) fn verify(module: &Module) -> Result<(), Misread> {
    tac::verify(module).map_err(|error| Misread {
        place: place(module, error.position),
        line: error.position.line,
        column: None,
        message: error.to_string(),
    })
}

/// As `file:line`.
pub(crate) fn place(module: &Module, position: Position) -> String {
    format!("{}:{}", module.files[position.file as usize].name, position.line)
}

/// A fault in the text of TAC or of a graph.
#[derive(Debug, thiserror::Error)]
#[error("{place}: {message}")]
pub(crate) struct Misread {
    place: String,
    pub line: u32,
    pub column: Option<usize>,
    pub message: String,
}

impl Misread {
    pub fn new(file: &str, ParseError { line, column, message }: ParseError) -> Self {
        Self { place: format!("{file}:{line}:{column}"), line, column: Some(column), message }
    }
}

/// Where `#include` may look.
enum Headers {
    /// It remembers which it has read.
    FromDisk(Mutex<Vec<PathBuf>>),
    OnlyBundled,
}

impl Files for Headers {
    fn read(&self, path: &Path) -> io::Result<String> {
        let Self::FromDisk(read) = self else { return Err(io::ErrorKind::NotFound.into()) };
        let bytes = files::read_limited(fs::File::open(path)?)?;
        read.lock().unwrap_or_else(PoisonError::into_inner).push(path.into());
        Ok(files::decode(&bytes))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        if let Self::FromDisk(_) = self { files::identity(path) } else { path.into() }
    }
}
