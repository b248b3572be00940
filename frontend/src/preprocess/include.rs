//! `#include`.

use super::lexer::{Kind, Token};
use super::macros::spell;
use super::{OpenFile, Preprocessor, Result};
use crate::source::{Origin, Span};
use crate::{library, limits};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

impl Preprocessor<'_> {
    pub(super) fn include(&mut self, directive: &Token, rest: &[Token]) -> Result<()> {
        let span = self
            .sources
            .join(rest.first().unwrap_or(directive).span, rest.last().unwrap_or(directive).span);
        // `#include NAME` takes the file's name from a macro.
        let is_computed = rest.first().is_some_and(|first| first.kind == Kind::Name);
        let operand =
            spell(&if is_computed { self.expand_all(rest.to_vec(), span)? } else { rest.to_vec() });
        let between = |open, close| Some(operand.strip_prefix(open)?.split_once(close)?.0);
        let Some(name) = between('"', '"').or(between('<', '>')) else {
            return self.fatal(span, "expected \"file\" or <file> after `#include`");
        };
        if self.open_files.len() > limits::INCLUDE_DEPTH {
            return self.fatal(
                span,
                format!("includes nest deeper than the limit of {}", limits::INCLUDE_DEPTH),
            );
        }

        // A name in quotes is sought beside this file and in the -iquote folders; then any name in
        // the -I folders.
        let mut dirs = Vec::new();
        if operand.starts_with('"') {
            dirs.extend(self.sources.files[directive.span.file].path.parent());
            dirs.extend(self.flags.quote_dirs.iter().map(PathBuf::as_path));
        }
        dirs.extend(self.flags.include_dirs.iter().map(PathBuf::as_path));
        for path in dirs.iter().map(|dir| dir.join(name)).collect::<Vec<_>>() {
            if self.known_files.contains_key(&path) {
                return self.enter(&path, span);
            }
            match self.input.files.read(&path) {
                Ok(text) => return self.load(path, text, Origin::User, span),
                Err(error)
                    if matches!(
                        error.kind(),
                        ErrorKind::NotFound | ErrorKind::NotADirectory | ErrorKind::IsADirectory
                    ) => {}
                Err(error) => {
                    return self.fatal(span, format!("cannot read {}: {error}", path.display()));
                }
            }
        }

        // The bundled headers come last, so that a program can replace one.
        let path = PathBuf::from(format!("<{name}>"));
        match library::header(name) {
            Some(_) if self.known_files.contains_key(&path) => self.enter(&path, span),
            Some(text) => self.load(path, text.into(), Origin::Library, span),
            None => self.fatal(
                span,
                format!("cannot find `{name}`: it is not bundled, and no -I folder has it"),
            ),
        }
    }

    fn load(&mut self, path: PathBuf, text: String, origin: Origin, span: Span) -> Result<()> {
        let id = self.sources.add(path.clone(), text, origin);
        let tokens = self.tokenise_file(id)?;
        self.known_files.insert(path.clone(), tokens);
        self.enter(&path, span)
    }

    fn enter(&mut self, path: &Path, span: Span) -> Result<()> {
        // Finding a file costs as much as reading many tokens.
        self.count_read(100, span)?;
        if self.included_once.is_empty()
            || !self.included_once.contains(&self.input.files.identity(path))
        {
            let tokens = self.known_files[path].clone();
            self.open_files.push(OpenFile {
                tokens,
                next: 0,
                outer_conditionals: self.conditionals.len(),
            });
        }
        Ok(())
    }
}
