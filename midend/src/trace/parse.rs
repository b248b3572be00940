//! Reads references such as `x1 x2* x1`.

use super::{Index, Reference};
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;

#[derive(Debug, thiserror::Error)]
#[error("{line}:{column}: {message}")]
pub struct TraceError {
    pub line: usize,
    pub column: usize,
    pub message: String,
}

/// Numbers the indices by name, as they are met.
#[derive(Default)]
pub struct Indices {
    starred_names: PrimaryMap<Index, String>,
    numbers: FxHashMap<String, Index>,
}

impl Indices {
    pub fn spell(&self, reference: Reference) -> &str {
        let starred = &self.starred_names[reference.index];
        &starred[..starred.len() - usize::from(!reference.is_modified)]
    }

    /// Names are separated by spaces, commas or newlines; a final `*` means "modified".
    pub fn parse(&mut self, text: &str) -> Result<Vec<Reference>, TraceError> {
        let mut references = Vec::new();
        for (line, text) in (1..).zip(text.lines()) {
            let mut column = 1;
            for word in text.split(|it: char| it == ',' || it.is_ascii_whitespace()) {
                let name = word.strip_suffix('*').filter(|name| !name.is_empty()).unwrap_or(word);
                let stray =
                    name.chars().enumerate().find(|&(_, it)| !it.is_alphanumeric() && it != '_');
                if let Some((offset, stray)) = stray {
                    let message = format!(
                        "{}; a reference is a name such as `x1`, or `x1*` if it modifies",
                        crate::describe_stray(stray)
                    );
                    return Err(TraceError { line, column: column + offset, message });
                }
                if !name.is_empty() {
                    references.push(Reference {
                        index: self.number(name),
                        is_modified: name.len() < word.len(),
                    });
                }
                column += word.chars().count() + 1;
            }
        }
        Ok(references)
    }

    fn number(&mut self, name: &str) -> Index {
        if let Some(&index) = self.numbers.get(name) {
            return index;
        }
        let index = self.starred_names.push(format!("{name}*"));
        self.numbers.insert(name.into(), index);
        index
    }
}
