//! From files to optimised TAC.

use crate::files::{self, has_extension};
use crate::options::Options;
use anyhow::{Result, anyhow, bail};
use quadc_frontend::{Files, Input, Messages};
use quadc_midend::passes::{OptLevel, optimise};
use quadc_midend::tac::{self, FuncId, Module, Operation, ParseError, Position};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fmt, fs, io};

/// A program, parsed and optimised once, and ready for any allocator. It displays as TAC.
pub struct Program {
    name: String,
    pub(crate) module: Arc<Module>,
    pub(crate) level: OptLevel,
    /// Whether it was bare TAC, which need not run.
    pub(crate) is_exercise: bool,
    /// Why it cannot run, if that is plain from the code.
    pub(crate) cannot_run: Option<String>,
    pub(crate) options: Options,
    /// Every file that was read, headers included.
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) warnings: Option<Messages>,
}

impl Program {
    /// Reads and links C files, or reads one `.tac` file. The program is named after the first.
    pub fn load(paths: &[impl AsRef<Path>], options: &Options) -> Result<Self> {
        let read = |path: &Path| Ok((path.to_path_buf(), files::read_text(path)?));
        Self::new(paths.iter().map(|path| read(path.as_ref())).collect::<Result<_>>()?, options)
    }

    /// Takes the text of one file. It is TAC if the name ends in `.tac`, and otherwise C.
    pub fn from_source(name: &str, text: &str, options: &Options) -> Result<Self> {
        Self::new(vec![(name.into(), files::decode(text.as_bytes()))], options)
    }

    /// From each file's name and text.
    pub(crate) fn new(units: Vec<(PathBuf, String)>, options: &Options) -> Result<Self> {
        Self::with_headers(units, options, Headers::FromDisk(Mutex::default()))
    }

    /// From a stranger's text, which can include only the bundled headers.
    pub(crate) fn confined(name: PathBuf, text: String, options: &Options) -> Result<Self> {
        Self::with_headers(vec![(name, text)], options, Headers::OnlyBundled)
    }

    fn with_headers(
        units: Vec<(PathBuf, String)>,
        options: &Options,
        headers: Headers,
    ) -> Result<Self> {
        let mut inputs: Vec<PathBuf> = units.iter().map(|(path, _)| path.clone()).collect();
        let name = inputs
            .first()
            .ok_or_else(|| anyhow!("a program needs at least one file"))?
            .display()
            .to_string();
        let is_tac = inputs.iter().any(|path| has_extension(path, "tac"));
        if let Some(listing) = inputs.iter().find(|path| has_extension(path, "quad")) {
            bail!(
                "{} is a listing, whose registers are allocated already: it can only be run, alone",
                listing.display()
            );
        }
        if let Some(graph) = inputs.iter().find(|path| files::is_graph(path)) {
            bail!("{} is a graph without code: `quadc explain` colours it", graph.display());
        }
        let mut warnings = None;
        let mut module = match &units[..] {
            [(_, text)] if is_tac => {
                tac::parse(&name, text).map_err(|error| Misread::new(&name, error))?
            }
            _ if is_tac => {
                bail!("a .tac file is a whole program, and cannot be linked with other files")
            }
            _ => {
                let Options { include_dirs, defines, .. } = options;
                let output = quadc_frontend::compile(&Input {
                    units,
                    include_dirs,
                    defines,
                    files: &headers,
                    entry: options.entry.as_deref(),
                })?;
                if let Headers::FromDisk(read) = headers {
                    inputs.extend(read.into_inner().unwrap_or_else(PoisonError::into_inner));
                }
                warnings = output.warnings;
                output.module
            }
        };
        let verify = |module: &Module| {
            tac::verify(module).map_err(|error| Misread {
                place: place(module, error.position),
                line: error.position.line,
                column: None,
                message: error.to_string(),
            })
        };
        if is_tac || cfg!(debug_assertions) {
            verify(&module)?;
        }
        let level = options.opt_level.unwrap_or(if is_tac { OptLevel::O0 } else { OptLevel::O1 });
        let is_exercise = module.functions.values().any(|it| it.exercise.is_some());
        optimise(&mut module, level);
        if cfg!(debug_assertions) {
            verify(&module)?;
        }
        let cannot_run =
            module.obstacle_to_running().map(|it| format!("it cannot run, since {it}"));
        Ok(Self {
            name,
            module: Arc::new(module),
            level,
            is_exercise,
            cannot_run,
            options: options.clone(),
            inputs,
            warnings,
        })
    }

    /// Gives it another name to show in results.
    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The name that results show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What is doubtful in its source, as text.
    pub fn warnings(&self) -> Option<String> {
        self.warnings.as_ref().map(Messages::to_string)
    }

    pub(crate) fn function(&self, name: &str) -> Result<FuncId> {
        let found = self.module.functions.iter().find(|(_, function)| function.name == name);
        found.map(|(id, _)| id).ok_or_else(|| {
            anyhow!("{} has no function `{name}`{}", self.name, self.list_functions())
        })
    }

    /// The function that a run starts in, if it is clear which.
    pub(crate) fn entry(&self) -> Result<Option<FuncId>> {
        if let Some(name) = &self.options.entry {
            return self.function(name).map(Some);
        }
        let mut own = self.module.functions.keys().filter(|&id| !is_library(&self.module, id));
        Ok(self.function("main").ok().or(own.next().filter(|_| own.next().is_none())))
    }

    pub(crate) fn list_functions(&self) -> String {
        let names: Vec<&str> =
            self.module.functions.values().take(12).map(|function| &*function.name).collect();
        if names.is_empty() { String::new() } else { format!("; it has {}", names.join(", ")) }
    }

    pub(crate) fn reads_input(&self) -> bool {
        let mut insts = self.module.functions.values().flat_map(|function| function.insts());
        insts.any(|inst| matches!(&inst.op, Operation::Service(it) if it.reads_input()))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.module.fmt(f)
    }
}

/// The bundled library's files have names like `<string.c>`.
fn is_library(module: &Module, id: FuncId) -> bool {
    module.functions[id]
        .insts()
        .take(1)
        .any(|inst| module.files[inst.site.position.file as usize].name.starts_with('<'))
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
