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
    /// The name and text of each translation unit.
    pub units: Vec<(PathBuf, String)>,
    pub include_dirs: &'a [PathBuf],
    /// Each is `NAME` or `NAME=VALUE`.
    pub defines: &'a [String],
    pub files: &'a dyn Files,
    /// The function to run, if it is not `main`.
    pub entry: Option<&'a str>,
}
