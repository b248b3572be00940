//! Puts the parser's errors in words.

use super::Parsed;
use super::tokens::{Spelled, Tok, Tokens};
use crate::source::{Sources, Span};
use lalrpop_util::ParseError;
use std::convert::Infallible;

pub struct SyntaxError {
    /// From the token that was not expected to the end. That stays true as earlier tokens go.
    pub tokens_left: usize,
    /// The terminals that could have come.
    expected: Vec<String>,
}

impl SyntaxError {
    pub fn new(error: ParseError<usize, Tok, Infallible>, tokens: usize) -> Self {
        let (index, expected) = match error {
            ParseError::UnrecognizedToken { token: (index, ..), expected } => (index, expected),
            ParseError::UnrecognizedEof { expected, .. } => (tokens, expected),
            ParseError::ExtraToken { token: (index, ..) }
            | ParseError::InvalidToken { location: index } => (index, Vec::new()),
        };
        Self { tokens_left: tokens - index, expected }
    }

    pub fn index(&self, tokens: &Tokens) -> usize {
        tokens.list.len() - self.tokens_left
    }
}

pub fn describe(error: &SyntaxError, tokens: &Tokens, sources: &Sources) -> Parsed<'static> {
    let (index, tokens, expected) = (error.index(tokens), &tokens.list, &error.expected);
    let expects = |terminal: &str| expected.iter().any(|it| it.trim_matches('"') == terminal);
    let previous = &tokens[index.saturating_sub(1)];
    let Some(Spelled { text, span, .. }) = tokens.get(index) else {
        let missing = if expects("}") { "`}`".into() } else { summarise(&expects) };
        return Parsed::Error(
            previous.span,
            format!("expected {missing} before the end of the file"),
        );
    };
    let starts_statement = index == 0 || [";", "{", "}"].contains(&&*previous.text);
    if expects("IS_TYPE") {
        Parsed::UnknownType(text.clone(), *span)
    } else if expects("IS_VALUE") {
        Parsed::Error(*span, format!("expected a value, but `{text}` is a type"))
    } else if expects(";")
        && !starts_statement
        && line(sources, previous.span) != line(sources, *span)
    {
        Parsed::Error(
            previous.span,
            format!("expected {} after `{}`", summarise(&expects), previous.text),
        )
    } else {
        Parsed::Error(*span, format!("expected {}, found `{text}`", summarise(&expects)))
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
