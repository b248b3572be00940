//! The peers' C library, which is quadc's own. Both sides compile the same `memcpy`, `malloc` and
//! `qsort` with the program, so neither can win by a better library.
//!
//! Only the library's folder is known here. Which file defines what is read from their objects.

use crate::programs::programs_in;
use crate::tools::{self, Family, Peer};
use anyhow::{Context, Result, ensure};
use elf::endian::LittleEndian;
use elf::{ElfBytes, abi};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const LIBRARY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/frontend/src/library");
pub const RUNTIME: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/runtime");

/// What a compiler may call though the program does not.
pub const IMPLIED: [&str; 13] = [
    "memcpy",
    "memmove",
    "memset",
    "memcmp",
    "bcmp",
    "strlen",
    "strcpy",
    "stpcpy",
    "strchr",
    "__divdi3",
    "__moddi3",
    "__udivdi3",
    "__umoddi3",
];

/// Sets a compiler to quadc's C, and to quadc's headers where the runtime has none of its own.
pub fn use_quadcs_c(command: &mut Command, family: Family) {
    command.args(["-std=gnu17", "-fsigned-char", "-fwrapv", "-nostdinc"]);
    for folder in [RUNTIME, LIBRARY] {
        command.arg("-isystem").arg(Path::new(folder).join("include"));
    }
    // Old C is an error to these compilers, unless they are told otherwise.
    command.arg(match family {
        Family::Gcc => "-fpermissive",
        Family::Clang => "-Wno-everything",
    });
}

/// The global names of an object file.
#[derive(Default)]
pub struct Symbols {
    defined: BTreeSet<String>,
    needed: BTreeSet<String>,
}

impl Symbols {
    /// Compiles a file without optimising, so that every call is still there, and adds its names.
    pub fn add_file(&mut self, peer: &Peer, file: &Path, flags: &[String]) -> Result<()> {
        let folder = tempfile::tempdir()?;
        let object = folder.path().join("names.o");
        let mut command = peer.command();
        use_quadcs_c(&mut command, peer.family);
        tools::run(command.args(flags).arg("-c").arg(file).arg("-o").arg(&object))?;

        let bytes = fs::read(object)?;
        let elf = ElfBytes::<LittleEndian>::minimal_parse(&bytes)?;
        let (symbols, names) = elf.symbol_table()?.context("an object file has no symbols")?;
        for symbol in symbols.iter().filter(|symbol| symbol.st_bind() != abi::STB_LOCAL) {
            let set = if symbol.is_undefined() { &mut self.needed } else { &mut self.defined };
            set.insert(names.get(symbol.st_name as usize)?.into());
        }
        Ok(())
    }
}

struct Member {
    path: PathBuf,
    symbols: Symbols,
}

pub struct Library {
    members: Vec<Member>,
}

impl Library {
    pub fn read(peer: &Peer) -> Result<Self> {
        let mut members = Vec::new();
        for path in programs_in(Path::new(LIBRARY))?.into_iter().flat_map(|it| it.files) {
            // A file that rests on quadc's own services does not compile, and is left out.
            let mut symbols = Symbols::default();
            if symbols.add_file(peer, &path, &[]).is_ok() {
                members.push(Member { path, symbols });
            }
        }
        let library = Self { members };
        for name in IMPLIED {
            ensure!(
                library.definer_of(name).is_some(),
                "no file of {LIBRARY} that {} can compile defines `{name}`",
                peer.family
            );
        }
        Ok(library)
    }

    fn definer_of(&self, name: &str) -> Option<&Member> {
        self.members.iter().find(|member| member.symbols.defined.contains(name))
    }

    /// The files that a program needs, and those that they need in turn.
    pub fn files_for(&self, program: &Symbols) -> Vec<PathBuf> {
        let mut files = Vec::new();
        let mut wanted: Vec<&str> = program.needed.iter().map(String::as_str).collect();
        wanted.extend(IMPLIED);
        while let Some(name) = wanted.pop() {
            if !program.defined.contains(name)
                && let Some(member) = self.definer_of(name)
                && !files.contains(&member.path)
            {
                files.push(member.path.clone());
                wanted.extend(member.symbols.needed.iter().map(String::as_str));
            }
        }
        files
    }
}
