//! Finds the programs in a folder.

use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};

/// A program's source.
pub struct Source {
    pub name: String,
    pub files: Vec<PathBuf>,
}

/// Each `.c` file is a program, and so is each subfolder that has any.
pub fn programs_in(folder: &Path) -> Result<Vec<Source>> {
    let mut programs = Vec::new();
    for path in entries_of(folder)? {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into();
        let mut files = if path.is_dir() { entries_of(&path)? } else { vec![path] };
        files.retain(|file| is_c_file(file));
        if !files.is_empty() {
            programs.push(Source { name, files });
        }
    }
    ensure!(!programs.is_empty(), "{} has no C programs", folder.display());
    Ok(programs)
}

fn is_c_file(path: &Path) -> bool {
    path.is_file() && path.extension().is_some_and(|extension| extension == "c")
}

/// Sorted, so that the order does not depend on the disk.
fn entries_of(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder);
    let mut paths = Vec::new();
    for entry in entries.with_context(|| format!("cannot read the folder {}", folder.display()))? {
        paths.push(entry?.path());
    }
    paths.sort();
    Ok(paths)
}
