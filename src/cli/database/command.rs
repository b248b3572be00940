//! What the words of a gcc or clang command mean to quadc.

use super::{dialects, shortened};
use crate::files::{self, identity};
use quadc_frontend::{Flags, MacroFlag};
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

/// Past this, response files most likely name each other in a circle.
const MOST_RESPONSE_FILES: usize = 100;

/// What a flag with a value is for.
#[derive(Clone, Copy)]
enum Purpose {
    QuoteDir,
    IncludeDir,
    SystemDir,
    LastDir,
    Define,
    Undefine,
    FirstHeader,
    Language,
    Output,
    /// Its value must not be taken for a flag.
    Nothing,
}

/// The value is the rest of the word, or else the next word. The first row that fits holds.
const FLAGS_WITH_VALUES: [(&str, Purpose); 21] = [
    ("-iquote", Purpose::QuoteDir),
    ("-I", Purpose::IncludeDir),
    ("--include-directory-after", Purpose::LastDir),
    ("--include-directory", Purpose::IncludeDir),
    ("-isystem", Purpose::SystemDir),
    ("-idirafter", Purpose::LastDir),
    ("-D", Purpose::Define),
    ("--define-macro", Purpose::Define),
    ("-U", Purpose::Undefine),
    ("--undefine-macro", Purpose::Undefine),
    ("-include-pch", Purpose::Nothing),
    ("-include", Purpose::FirstHeader),
    ("--include", Purpose::FirstHeader),
    ("-x", Purpose::Language),
    ("-o", Purpose::Output),
    ("-MF", Purpose::Nothing),
    ("-MT", Purpose::Nothing),
    ("-MQ", Purpose::Nothing),
    ("-Xassembler", Purpose::Nothing),
    ("-Xlinker", Purpose::Nothing),
    ("-mllvm", Purpose::Nothing),
];

#[derive(Default)]
pub struct Command {
    pub flags: Flags,
    /// As `-x` names it, or the compiler implies.
    pub language: Option<String>,
    pub output: Option<PathBuf>,
    pub response_files: Vec<PathBuf>,
    /// Why quadc cannot do as it says. That matters only if the file is in the program.
    pub fault: Option<String>,
    /// Of the flags that it ignores, those that may change what the program does.
    pub warnings: Vec<String>,
}

impl Command {
    /// `directory` is where the command runs.
    pub fn parse(words: Vec<String>, directory: &Path) -> Self {
        let mut command = Self::default();
        command.read_compiler(&words);
        if let Err(fault) = command.read_flags(words, directory) {
            command.fault.get_or_insert(fault);
        }
        command
    }

    /// It is among the first words, after any launcher such as `ccache`.
    fn read_compiler(&mut self, words: &[String]) {
        for word in words.iter().take(2).filter(|word| !word.starts_with('-')) {
            let name = word.rsplit(['/', '\\']).next().unwrap_or(word).to_lowercase();
            if name.contains("++") && !name.ends_with(".c") {
                self.language = Some("c++".into());
            } else if ["cl", "clang-cl"].contains(&name.trim_end_matches(".exe")) {
                self.fault = Some(format!("quadc reads the flags of gcc and clang, not of {name}"));
            }
        }
    }

    fn read_flags(&mut self, words: Vec<String>, directory: &Path) -> Result<(), String> {
        let words = self.unwrapped(words, directory)?;
        let (mut system_dirs, mut last_dirs) = (Vec::new(), Vec::new());
        let folder = |value: &str| shortened(&identity(&directory.join(value)));
        let mut rest = words.iter();
        while let Some(word) = rest.next() {
            let Some((purpose, joined)) = split_flag(word) else { continue };
            let value = match joined {
                "" => rest.next().ok_or_else(|| format!("`{word}` lacks its value"))?,
                _ => joined,
            };
            match purpose {
                Purpose::QuoteDir => self.flags.quote_dirs.push(folder(value)),
                Purpose::IncludeDir => self.flags.include_dirs.push(folder(value)),
                Purpose::SystemDir => system_dirs.push(folder(value)),
                Purpose::LastDir => last_dirs.push(folder(value)),
                Purpose::Define => self.flags.macros.push(MacroFlag::Define(value.into())),
                Purpose::Undefine => self.flags.macros.push(MacroFlag::Undefine(value.into())),
                Purpose::FirstHeader => self.flags.first_headers.push(value.into()),
                Purpose::Language => self.language = (value != "none").then(|| value.into()),
                Purpose::Output => self.output = Some(value.into()),
                Purpose::Nothing => {}
            }
        }

        // As in gcc, a folder that is given both ways keeps its later place.
        let dirs = &mut self.flags.include_dirs;
        dirs.retain(|dir| !system_dirs.contains(dir));
        dirs.extend(system_dirs.into_iter().chain(last_dirs));
        dirs.retain(|dir| !is_of_the_hosts_library(dir));
        self.find_first_headers(directory);
        self.warnings = dialects::warnings(&words);
        Ok(())
    }

    /// With what `@FILE` holds in its place, and what `-Wp,` and its kin pass on.
    fn unwrapped(&mut self, words: Vec<String>, directory: &Path) -> Result<Vec<String>, String> {
        let (mut pending, mut plain) = (VecDeque::from(words), Vec::new());
        while let Some(word) = pending.pop_front() {
            if let Some(name) = word.strip_prefix('@') {
                for inner in self.read_response_file(directory.join(name))?.into_iter().rev() {
                    pending.push_front(inner);
                }
            } else if let Some(list) = word.strip_prefix("-Wp,") {
                plain.extend(list.split(',').map(String::from));
            } else if word != "-Xpreprocessor" && word != "-Xclang" {
                plain.push(word);
            }
        }
        Ok(plain)
    }

    fn read_response_file(&mut self, path: PathBuf) -> Result<Vec<String>, String> {
        if self.response_files.len() == MOST_RESPONSE_FILES {
            return Err(format!("it reads over {MOST_RESPONSE_FILES} response files"));
        }
        let text = files::read_text(&path).map_err(|error| format!("{error:#}"))?;
        let words = shlex::split(&text)
            .ok_or_else(|| format!("{} has a quote that is never closed", path.display()))?;
        self.response_files.push(path);
        Ok(words)
    }

    /// `-include` looks where the command runs, and then as `#include "name"` does. A name that is
    /// not found stays, since it may be that of a bundled header.
    fn find_first_headers(&mut self, directory: &Path) {
        let Flags { quote_dirs, include_dirs, first_headers, .. } = &mut self.flags;
        let dirs = [&[directory.into()], &quote_dirs[..], &include_dirs[..]].concat();
        for header in first_headers {
            if let Some(found) = dirs.iter().map(|dir| dir.join(&header)).find(|it| it.is_file()) {
                *header = shortened(&found);
            }
        }
    }
}

/// What the flag is for, and as much of its value as is in the same word.
fn split_flag(word: &str) -> Option<(Purpose, &str)> {
    let &(name, purpose) = FLAGS_WITH_VALUES.iter().find(|(name, _)| word.starts_with(name))?;
    let rest = &word[name.len()..];
    Some((purpose, if name.starts_with("--") { rest.trim_start_matches('=') } else { rest }))
}

/// Its headers are for another machine, and would hide the bundled ones.
fn is_of_the_hosts_library(dir: &Path) -> bool {
    let Ok(rest) = dir.strip_prefix("/usr/include") else { return false };
    let rest = rest.to_string_lossy();
    rest.is_empty() || rest.contains("-linux-") && !rest.contains('/')
}

/// The flags as words of a command again.
pub fn spelled(flags: &Flags) -> Vec<String> {
    let mut words = Vec::new();
    words.extend(flags.quote_dirs.iter().map(|dir| format!("-iquote{}", dir.display())));
    words.extend(flags.include_dirs.iter().map(|dir| format!("-I{}", dir.display())));
    words.extend(flags.macros.iter().map(|flag| match flag {
        MacroFlag::Define(define) => format!("-D{define}"),
        MacroFlag::Undefine(name) => format!("-U{name}"),
    }));
    words.extend(flags.first_headers.iter().map(|header| format!("-include{}", header.display())));
    words
}
