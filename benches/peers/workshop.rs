//! Compiles and links a program with the library, in one of the builds.

use crate::builds::{Build, Scope};
use crate::library::{IMPLIED, Library, RUNTIME, Symbols, use_quadcs_c};
use crate::programs::Source;
use crate::rv32::Image;
use crate::tools::{self, Family, Peer};
use anyhow::Result;
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};
use tempfile::{NamedTempFile, TempPath};

pub struct Workshop<'a> {
    /// The one that lists each file's names.
    first_peer: &'a Peer,
    library: Library,
    /// The user's `-I` and `-D`.
    user_flags: Vec<String>,
    /// A file of the library is compiled once for each build, and not for each program.
    objects: Mutex<HashMap<(Build<'a>, PathBuf), TempPath>>,
}

impl<'a> Workshop<'a> {
    pub fn new(first_peer: &'a Peer, user_flags: Vec<String>) -> Result<Self> {
        let library = Library::read(first_peer)?;
        Ok(Self { first_peer, library, user_flags, objects: Mutex::default() })
    }

    /// The files of the runtime and the library that go with a program.
    pub fn support_for(&self, source: &Source) -> Result<Vec<PathBuf>> {
        let mut symbols = Symbols::default();
        for file in &source.files {
            symbols.add_file(self.first_peer, file, &self.user_flags)?;
        }
        let mut files = self.library.files_for(&symbols);
        files.push(Path::new(RUNTIME).join("start.s"));
        Ok(files)
    }

    pub fn build(&self, build: Build<'a>, source: &Source, support: &[PathBuf]) -> Result<Image> {
        let executable = NamedTempFile::new()?.into_temp_path();
        let mut command = compiler(build);
        command.args(&self.user_flags).args(&source.files).arg("-o").arg(&executable);

        // The program comes first, so its own `rand` or `strlen` hides the library's.
        for file in support {
            command.arg(self.object_of(build, file)?);
        }
        command.args(["-Wl,--allow-multiple-definition", "-Wl,--gc-sections"]);

        // gcc may add a call of `memcpy` after it has dropped that function as unused. Only then is
        // it told to keep such functions, since it can do more with one whose callers it all knows.
        let mut linked = tools::run(&mut command);
        if linked.is_err() && build.scope == Scope::WholeProgram {
            command.args(IMPLIED.map(|name| format!("-Wl,--undefined={name}")));
            linked = tools::run(&mut command);
        }
        linked?;
        Image::from_elf(&fs::read(executable)?)
    }

    fn object_of(&self, build: Build<'a>, file: &Path) -> Result<PathBuf> {
        let objects = || self.objects.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (build, file.to_path_buf());
        if let Some(object) = objects().get(&key) {
            return Ok(object.to_path_buf());
        }

        // The library reads bytes as words, and gcc would make `memcpy`'s loop a call of `memcpy`.
        let mut command = compiler(build);
        command.arg("-fno-strict-aliasing");
        if build.peer.family == Family::Gcc {
            command.args(["-fno-builtin", "-fno-tree-loop-distribute-patterns"]);
        }
        let object = NamedTempFile::with_suffix(".o")?.into_temp_path();
        tools::run(command.arg("-c").arg(file).arg("-o").arg(&object))?;
        Ok(objects().entry(key).or_insert(object).to_path_buf())
    }
}

fn compiler(build: Build) -> Command {
    let mut command = build.command();
    use_quadcs_c(&mut command, build.peer.family);
    // So the linker can drop an unused function, which may call what the peers lack.
    command.arg("-ffunction-sections");
    command
}
