//! The parser's tokens, and how preprocessing tokens become them.

use super::ast::{Basic, BinaryOp, Modifier};
use super::attributes::strip_attributes;
use super::literals::{self, Integer};
use crate::diagnostics::{Diagnostics, NO_FLOATS, NO_VARIADICS, gnu_extension};
use crate::limits::BRACKET_NESTING;
use crate::preprocess::{Kind, Token};
use crate::source::{Name, Span};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use strum::EnumString;

#[derive(Clone, Debug)]
pub enum Tok {
    /// Always followed by `IsType` or `IsValue`, which is decided only when the parser asks.
    Name(Name),
    IsType,
    IsValue,
    Integer(Integer),
    Character(i32),
    String(Rc<[u8]>),
    /// A literal that has been refused.
    Refused,
    Basic(Basic),
    Modifier(Modifier),
    Operator(BinaryOp),
    AssignWith(BinaryOp),
    Fixed(Fixed),
}

/// The other keywords and punctuation.
#[derive(Clone, Copy, Debug, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Fixed {
    Break,
    Case,
    Continue,
    Default,
    Do,
    Else,
    Enum,
    For,
    Goto,
    If,
    Return,
    Sizeof,
    Struct,
    Switch,
    Union,
    While,
    #[strum(serialize = "(")]
    LeftParen,
    #[strum(serialize = ")")]
    RightParen,
    #[strum(serialize = "[")]
    LeftBracket,
    #[strum(serialize = "]")]
    RightBracket,
    #[strum(serialize = "{")]
    LeftBrace,
    #[strum(serialize = "}")]
    RightBrace,
    #[strum(serialize = ",")]
    Comma,
    #[strum(serialize = ";")]
    Semicolon,
    #[strum(serialize = ":")]
    Colon,
    #[strum(serialize = "?")]
    Question,
    #[strum(serialize = ".")]
    Dot,
    #[strum(serialize = "->")]
    Arrow,
    #[strum(serialize = "...")]
    Ellipsis,
    #[strum(serialize = "=")]
    Assign,
    #[strum(serialize = "++")]
    Increment,
    #[strum(serialize = "--")]
    Decrement,
    #[strum(serialize = "~")]
    Tilde,
    #[strum(serialize = "!")]
    Bang,
    #[strum(serialize = "_Alignof", serialize = "__alignof", serialize = "__alignof__")]
    AlignOf,
    #[strum(serialize = "_Alignas")]
    AlignAs,
    /// The one attribute that is left for the parser.
    #[strum(serialize = "__attribute__", serialize = "__attribute")]
    Aligned,
    #[strum(serialize = "_Static_assert")]
    StaticAssert,
}

/// A token, with its spelling and place.
pub struct Spelled {
    pub tok: Tok,
    pub text: Name,
    pub span: Span,
}

/// `None` if what is left is not worth parsing.
pub fn convert(tokens: Vec<Token>, diagnostics: &mut Diagnostics) -> Option<Vec<Spelled>> {
    let tokens = strip_attributes(tokens, diagnostics);
    let mut converted = Vec::with_capacity(tokens.len());
    let mut known = FxHashMap::<Name, Tok>::default();
    let (mut depth, mut is_parsable) = (0usize, true);
    for Token { kind, text, span, .. } in tokens {
        let tok = match known.get(&text).cloned().map_or_else(|| classify(kind, &text), Ok) {
            Ok(tok) => known.entry(text.clone()).or_insert(tok).clone(),
            Err((message, stand_in)) => {
                diagnostics.error(span, message);
                is_parsable &= stand_in.is_some();
                stand_in.unwrap_or(Tok::Refused)
            }
        };
        match tok {
            Tok::Fixed(Fixed::LeftParen | Fixed::LeftBracket | Fixed::LeftBrace) => depth += 1,
            Tok::Fixed(Fixed::RightParen | Fixed::RightBracket | Fixed::RightBrace) => {
                depth = depth.saturating_sub(1)
            }
            _ => {}
        }
        if depth > BRACKET_NESTING {
            diagnostics
                .error(span, format!("brackets nest deeper than the limit of {BRACKET_NESTING}"));
            return None;
        }
        converted.push(Spelled { tok, text, span });
    }
    is_parsable.then_some(converted)
}

/// An error comes with a token to parse in its place, where there is a good one.
fn classify(kind: Kind, text: &Name) -> Result<Tok, (String, Option<Tok>)> {
    let refused = |message| (message, Some(Tok::Refused));
    let keyword = || {
        let fixed = text.parse().map(Tok::Fixed).or_else(|_| text.parse().map(Tok::Basic));
        fixed
            .or_else(|_| text.parse().map(Tok::Modifier))
            .or_else(|_| text.parse().map(Tok::Operator))
            .ok()
    };
    let assignment = || Some(Tok::AssignWith(text.strip_suffix('=')?.parse().ok()?));
    match kind {
        Kind::Number => literals::integer(text).map(Tok::Integer).map_err(refused),
        Kind::Character => literals::character(text).map(Tok::Character).map_err(refused),
        Kind::Text => {
            literals::string(text).map(|bytes| Tok::String(bytes.into())).map_err(|it| (it, None))
        }
        Kind::Name => refusal(text)
            .map_or_else(|| Ok(keyword().unwrap_or_else(|| Tok::Name(text.clone()))), Err),
        _ => keyword().or_else(assignment).ok_or_else(|| (stray(text), None)),
    }
}

fn refusal(word: &str) -> Option<(String, Option<Tok>)> {
    let as_type = Some(Tok::Basic(Basic::Refused));
    Some(match word {
        "float" | "double" | "_Complex" | "_Imaginary" => (NO_FLOATS.into(), as_type),
        "__builtin_va_list" => (NO_VARIADICS.into(), as_type),
        "__int128" | "__auto_type" => (gnu_extension(&format!("`{word}` is")), as_type),
        "asm" | "__asm" | "__asm__" => (gnu_extension("inline assembly is"), None),
        "typeof" | "__typeof" | "__typeof__" | "__label__" | "__thread" => {
            (gnu_extension(&format!("`{word}` is")), None)
        }
        "_Generic" | "_Atomic" | "_Thread_local" => (format!("`{word}` is not supported"), None),
        _ => return None,
    })
}

fn stray(text: &str) -> String {
    match text.chars().next().unwrap_or_default() {
        '"' => "this string is never closed".into(),
        '\'' => "this character constant is never closed".into(),
        character => quadc_midend::describe_stray(character),
    }
}
