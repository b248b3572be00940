//! Puts the parser's errors in words.

use super::tokens::{Spelled, Tok};
use crate::library;
use crate::source::{Sources, Span};
use lalrpop_util::ParseError;
use std::convert::Infallible;

pub type SyntaxError = ParseError<usize, Tok, Infallible>;

pub fn describe(error: SyntaxError, tokens: &[Spelled], sources: &Sources) -> (Span, String) {
    let (index, expected) = match error {
        ParseError::UnrecognizedToken { token: (index, ..), expected } => (index, expected),
        ParseError::UnrecognizedEof { expected, .. } => (tokens.len(), expected),
        ParseError::ExtraToken { token: (index, ..) }
        | ParseError::InvalidToken { location: index } => (index, Vec::new()),
    };
    let expects = |terminal: &str| expected.iter().any(|it| it.trim_matches('"') == terminal);
    let previous = &tokens[index.saturating_sub(1)];
    let Some(Spelled { text, span, tok }) = tokens.get(index) else {
        let missing = if expects("}") { "`}`".into() } else { summarise(&expects) };
        return (previous.span, format!("expected {missing} before the end of the file"));
    };
    let is_name = |token: Option<&Spelled>| token.is_some_and(|it| matches!(it.tok, Tok::Name(_)));
    let starts_statement = index > 0 && [";", "{", "}"].contains(&&*previous.text);
    let message = if expects("IS_TYPE") {
        unknown_type(text)
    } else if expects("IS_VALUE") {
        format!("expected a value, but `{text}` is a type")
    } else if matches!(tok, Tok::Name(_))
        && is_name(Some(previous))
        && index >= 2
        && [";", "{", "}"].contains(&&*tokens[index - 2].text)
        && line(sources, previous.span) == line(sources, *span)
    {
        return (previous.span, unknown_type(&previous.text));
    } else if expects(";")
        && !starts_statement
        && line(sources, previous.span) != line(sources, *span)
    {
        return (
            previous.span,
            format!("expected {} after `{}`", summarise(&expects), previous.text),
        );
    } else {
        format!("expected {}, found `{text}`", summarise(&expects))
    };
    (*span, message)
}

fn unknown_type(name: &str) -> String {
    match library::header_of(name) {
        Some(header) => format!("the type `{name}` needs `#include <{header}>`"),
        None => {
            format!("`{name}` is not a type that has been declared, nor one of the bundled library")
        }
    }
}

fn line(sources: &Sources, span: Span) -> u32 {
    let site = sources.use_site(span);
    sources.files[site.file].line_at(site.start)
}

/// The likeliest of the things that could come next.
fn summarise(expects: &dyn Fn(&str) -> bool) -> String {
    let kinds =
        [("if", "a statement"), ("INTEGER", "an expression"), ("_Static_assert", "a declaration")];
    if let Some((_, kind)) = kinds.into_iter().find(|(terminal, _)| expects(terminal)) {
        return kind.into();
    }
    if expects("NAME") {
        return if expects("BASIC") && !expects("*") { "a type" } else { "a name" }.into();
    }
    let closers = [";", ")", "]", "}", ":"].into_iter().find(|closer| expects(closer));
    let other = || ["while", "(", "{", "=", ","].into_iter().find(|mark| expects(mark));
    closers
        .or_else(other)
        .map_or(if expects("STRING") { "a string" } else { "something else" }.into(), |it| {
            format!("`{it}`")
        })
}
