//! The programs and exercises that come with quadc.

use include_dir::{Dir, DirEntry, include_dir};

static PROGRAMS: Dir = include_dir!("$CARGO_MANIFEST_DIR/programs");

pub struct Example {
    /// Inside `programs/`, with `/` between its parts.
    pub path: String,
    pub text: &'static str,
}

/// By path.
pub fn examples() -> Vec<Example> {
    let (mut examples, mut pending) = (Vec::new(), PROGRAMS.entries().iter().collect::<Vec<_>>());
    while let Some(entry) = pending.pop() {
        match entry {
            DirEntry::Dir(folder) => pending.extend(folder.entries()),
            DirEntry::File(file) => examples.extend(file.contents_utf8().map(|text| Example {
                path: file.path().to_string_lossy().replace('\\', "/"),
                text,
            })),
        }
    }
    examples.sort_by(|a, b| a.path.cmp(&b.path));
    examples
}
