//! Reading text as people save it, and writing results whole.

use anyhow::{Context, Result, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

const MAX_SOURCE_BYTES: u64 = 64 << 20;

/// Reads everything, unless that is over the limit on file size.
pub fn read_limited(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(MAX_SOURCE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_SOURCE_BYTES {
        return Err(io::Error::other(format!(
            "it is over the file size limit of {} MiB",
            MAX_SOURCE_BYTES >> 20
        )));
    }
    Ok(bytes)
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    File::open(path)
        .and_then(read_limited)
        .with_context(|| format!("cannot read {}", path.display()))
}

pub fn read_text(path: &Path) -> Result<String> {
    read_bytes(path).map(|bytes| decode(&bytes))
}

/// UTF-8 or UTF-16, with any line ending. Bytes of a legacy code page become U+FFFD, which is
/// harmless in a comment and refused anywhere else.
pub fn decode(bytes: &[u8]) -> String {
    let zeros_at =
        |parity| bytes.iter().take(64).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let most = bytes.len().min(64) / 4;
    let unmarked: &Encoding = match (zeros_at(0) > most, zeros_at(1) > most) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ => UTF_8,
    };
    // A byte-order mark overrides the guess. DOS ended its files with a control-Z.
    let text = unmarked.decode(bytes).0;
    let text = text.trim_end_matches('\x1a');
    if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    }
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// The path itself, or a folder's `.c` files by name.
pub fn c_files_in(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let entries =
        fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> =
        entries.with_context(|| format!("cannot read {}", path.display()))?;
    let is_hidden = |file: &Path| {
        file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    files.retain(|file| has_extension(file, "c") && !file.is_dir() && !is_hidden(file));
    files.sort();
    if files.is_empty() {
        bail!("this folder has no .c files; name any .tac files one by one");
    }
    Ok(files)
}

pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// Fails if `path` is one of the inputs, or looks like source.
pub fn check_output(path: &Path, inputs: &[PathBuf]) -> Result<()> {
    let is_source = path.exists() && (has_extension(path, "c") || has_extension(path, "h"));
    if is_source || inputs.iter().any(|input| identity(input) == identity(path)) {
        bail!(
            "will not write over {}, which is {}",
            path.display(),
            if is_source { "C source" } else { "an input" }
        );
    }
    Ok(())
}

/// Replaces the file in one step, so that a failure leaves the old one as it was.
pub fn write_whole(path: &Path, text: &str) -> Result<()> {
    let target = identity(path);
    let write = || -> io::Result<()> {
        let existing = fs::metadata(&target).ok();
        // A device such as /dev/stdout cannot be replaced.
        if existing.as_ref().is_some_and(|it| !it.is_file()) {
            return fs::write(path, text);
        }
        let folder =
            target.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut draft =
            tempfile::Builder::new().prefix(".quadc").make_in(folder, |it| File::create_new(it))?;
        draft.write_all(text.as_bytes())?;
        existing
            .into_iter()
            .try_for_each(|it| draft.as_file().set_permissions(it.permissions()))?;
        draft.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
