//! The files that a program may read. They are copied into memory before it runs.

use crate::files::read_bytes;
use crate::options::Options;
use anyhow::{Context, Result, bail};
use quadc_vm::file_name;
use std::fs;
use std::path::Path;

const MAX_GRANTED_BYTES: usize = 256 << 20;

impl Options {
    /// Lets the program open a file under this same name, or each file that is in a folder. Links
    /// inside a folder are not followed, since they may lead out of it.
    pub fn grant(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let mut total: usize = self.files.values().map(|bytes| bytes.len()).sum();
        let mut pending = vec![path.as_ref().to_path_buf()];
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                let failure = || format!("cannot read {}", path.display());
                for entry in fs::read_dir(&path).with_context(failure)? {
                    let entry = entry.with_context(failure)?;
                    let kind = entry.file_type().with_context(failure)?;
                    if kind.is_dir() || kind.is_file() {
                        pending.push(entry.path());
                    }
                }
                continue;
            }
            let bytes = read_bytes(&path)?;
            total += bytes.len();
            if total > MAX_GRANTED_BYTES {
                bail!(
                    "with {}, the granted files are over the limit of {} MiB",
                    path.display(),
                    MAX_GRANTED_BYTES >> 20
                );
            }
            let name = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
            self.files.insert(file_name(&name), bytes.into());
        }
        Ok(())
    }
}
