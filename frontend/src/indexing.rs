//! Makes the library's [index](crate::library::index) by parsing its files, and tests that
//! `index.txt` says the same. After a change to the library, this writes that file again:
//!
//! ```text
//! QUADC_WRITE_INDEX=1 cargo test --lib indexing
//! ```

use crate::library::index::{INDEX, Returns, Symbol};
use crate::library::{File, HEADERS, SOURCES};
use crate::preprocess::{Interner, Token, preprocess, tokenise};
use crate::source::{FileId, Name, Origin};
use crate::syntax::Parsed;
use crate::syntax::ast::{Declaration, External};
use crate::typed::Entity;
use crate::{Files, Flags, Input, Session, syntax};
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use strum::IntoEnumIterator;

/// The library's files, each in the layout that this function gives it.
struct Library(fn(&str) -> String);

impl Files for Library {
    fn read(&self, path: &Path) -> io::Result<String> {
        match HEADERS.iter().find(|(name, _)| Path::new(name) == path) {
            Some((_, text)) => Ok(self.0(text)),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.into()
    }
}

impl Library {
    fn index(&self) -> String {
        let input = Input { units: Vec::new(), files: self, entry: None, wants_clues: false };

        let mut symbols = BTreeMap::<Name, Symbol>::new();
        for &header in HEADERS {
            for name in self.declared_in(header, &input) {
                symbols.entry(name).or_default().header.get_or_insert(header.0);
            }
        }
        for &source in SOURCES {
            for (name, result) in self.defined_in(source, &input) {
                let symbol = symbols.entry(name.clone()).or_default();
                assert_eq!(symbol.source, None, "{} defines `{name}` again", source.0);
                symbol.source = Some(source.0);
                symbol.result = result;
            }
        }

        let mut text = String::new();
        for (name, Symbol { header, source, result }) in symbols {
            let [header, source, result] =
                [header, source, result.map(Into::into)].map(|field| field.unwrap_or("-"));
            text += &format!("{name:<28} {header:<15} {source:<14} {result}\n");
        }
        text
    }

    fn open(&self, (name, text): File) -> (Session, FileId) {
        let mut session = Session::default();
        let file = session.sources.add(name.into(), self.0(text), Origin::Library);
        (session, file)
    }

    /// The header's own names, and not those of the headers that it includes.
    fn declared_in(&self, header: File, input: &Input) -> Vec<Name> {
        let (Session { mut sources, mut diagnostics, .. }, file) = self.open(header);
        let mut names = Vec::new();
        for line in lines(&sources.files[file].text) {
            if let [hash, directive, name, ..] = &line[..]
                && hash.is("#")
                && directive.is("define")
            {
                names.push(name.text.clone());
            }
        }

        let tokens = preprocess(file, &flags(), input, &mut sources, &mut diagnostics);
        let tokens = syntax::convert(tokens, &mut diagnostics).expect("a header has valid tokens");
        syntax::parse(tokens, &sources, &mut |parsed| {
            let Parsed::External(external, _) = parsed else { panic!("{} has errors", header.0) };
            let External::Declaration(Declaration::Names(_, declarators)) = external else {
                return;
            };
            for name in declarators.iter().flat_map(|(declarator, _)| &declarator.name) {
                if sources.use_site(name.span).file == file {
                    names.push(name.name.clone());
                }
            }
        });
        assert_eq!(diagnostics.count(), 0, "{} has errors", header.0);
        names
    }

    /// The functions and variables that other files can link with.
    fn defined_in(&self, source: File, input: &Input) -> Vec<(Name, Option<Returns>)> {
        let (mut session, file) = self.open(source);
        session.add_unit(file, &flags(), input);
        let Session { sources, diagnostics, program } = session;
        assert!(diagnostics.count() == 0, "{}", diagnostics.render_errors(&sources));

        let mut defined = Vec::new();
        for (name, &(entity, _)) in &program.externals {
            match entity {
                Entity::Function(id) if let Some(body) = &program.functions[id].body => {
                    let result =
                        Returns::iter().find(|it| it.ty().is_compatible(&body.signature.result));
                    defined.push((name.clone(), result));
                }
                Entity::Static(id) if program.statics[id].definition.is_some() => {
                    defined.push((name.clone(), None));
                }
                _ => {}
            }
        }
        defined
    }
}

/// With a folder to search, `#include` asks `read` before it takes a bundled header.
fn flags() -> Flags {
    Flags { include_dirs: vec![PathBuf::new()], ..Flags::default() }
}

/// The tokens of each line.
fn lines(text: &str) -> Vec<Vec<Token>> {
    let tokens = tokenise(FileId::default(), text, &mut Interner::default());
    tokens.chunk_by(|_, next| !next.starts_line).map(<[Token]>::to_vec).collect()
}

/// The same C, with `gap` after every token. A directive keeps to a line of its own.
fn spaced(text: &str, gap: &str) -> String {
    let mut spaced = String::new();
    for line in lines(text) {
        if line[0].is("#") {
            // A space before the `(` of a macro's parameters would change its meaning.
            spaced += "\n  #  ";
            for token in &line[1..] {
                spaced += if token.follows_space { "\t" } else { "" };
                spaced += &token.text;
            }
            spaced += "\n";
        } else {
            for token in line {
                spaced += &token.text;
                spaced += gap;
            }
        }
    }
    spaced
}

#[track_caller]
fn assert_same_lines(parsed: &str, expected: &str) {
    let only_in = |text: &str, other: &str| -> Vec<String> {
        let is_missing = |line: &&str| !other.lines().any(|it| it == *line);
        text.lines().filter(is_missing).map(String::from).collect()
    };
    assert!(
        parsed == expected,
        "the index lacks {:#?}\nand should not have {:#?}\nQUADC_WRITE_INDEX=1 writes it again",
        only_in(parsed, expected),
        only_in(expected, parsed)
    );
}

#[test]
fn the_index_has_what_the_parser_finds() {
    let parsed = Library(str::to_string).index();
    if std::env::var_os("QUADC_WRITE_INDEX").is_some() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/library/index.txt");
        std::fs::write(path, parsed).unwrap();
    } else {
        assert_same_lines(&parsed, INDEX);
    }
}

#[test]
fn the_layout_of_the_library_does_not_matter() {
    let as_written = Library(str::to_string).index();
    let a_token_a_line = Library(|text| spaced(text, "\n    ")).index();
    let all_on_one_line = Library(|text| spaced(text, " ")).index();
    assert_same_lines(&a_token_a_line, &as_written);
    assert_same_lines(&all_on_one_line, &as_written);
}
