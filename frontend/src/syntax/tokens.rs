//! The parser's tokens, and how preprocessing tokens become them.

use super::ast::{Basic, FunctionAttribute, Modifier};
use crate::diagnostics::{Diagnostics, Refusal};
use crate::limits::BRACKET_NESTING;
use crate::literals::{self, Integer, Real};
use crate::operators::BinaryOp;
use crate::preprocess::{Kind, Token};
use crate::source::{Name, Span};
use crate::texts::{self, Character, Text};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::ops::Range;
use strum::EnumString;

#[derive(Clone, Debug)]
pub enum Tok {
    /// Always followed by `IsType` or `IsValue`, which is decided only when the parser asks.
    Name(Name),
    IsType,
    IsValue,
    /// Stands before the declarations of an old-style definition's parameters.
    OldStyle,
    Integer(Integer),
    Real(Real),
    Character(Character),
    String(Text),
    /// An expression that has been refused.
    Refused,
    Basic(Basic),
    Modifier(Modifier),
    Operator(BinaryOp),
    AssignWith(BinaryOp),
    Fixed(Fixed),
}

/// The other keywords and punctuation.
#[derive(Clone, Copy, Debug, PartialEq, EnumString)]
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
    #[strum(serialize = "typeof", serialize = "__typeof", serialize = "__typeof__")]
    TypeOf,
    #[strum(serialize = "_Generic")]
    Generic,
    #[strum(serialize = "__builtin_types_compatible_p")]
    TypesCompatible,
    #[strum(serialize = "_Alignas")]
    AlignAs,
    /// The attributes that are left for the parser, and the mark of `#pragma pack`.
    #[strum(disabled)]
    Aligned,
    #[strum(disabled)]
    Packed,
    #[strum(serialize = "__quadc_pack")]
    Pack,
    #[strum(serialize = "_Static_assert")]
    StaticAssert,
}

/// A token, with its spelling and place.
pub struct Spelled {
    pub tok: Tok,
    pub text: Name,
    pub span: Span,
}

/// One unit's tokens.
#[derive(Default)]
pub struct Tokens {
    pub list: Vec<Spelled>,
    /// In order, each with the index of the token that it stands at or before.
    pub notes: VecDeque<(usize, Note)>,
}

/// What has left the tokens, and is passed on beside its declaration.
#[derive(Clone)]
pub enum Note {
    Refused(Refusal),
    Attribute(FunctionAttribute),
}

impl Tokens {
    /// Gives what was refused among them.
    pub(super) fn remove(&mut self, range: Range<usize>) -> Vec<Refusal> {
        self.list.drain(range.clone());
        let mut removed = Vec::new();
        for (index, note) in std::mem::take(&mut self.notes) {
            match note {
                _ if index < range.start => self.notes.push_back((index, note)),
                _ if index >= range.end => self.notes.push_back((index - range.len(), note)),
                Note::Refused(refusal) => removed.push(refusal),
                Note::Attribute(_) => {}
            }
        }
        removed
    }
}

/// `None` if what is left is not worth parsing.
pub fn convert(tokens: Vec<Token>, diagnostics: &mut Diagnostics) -> Option<Tokens> {
    let mut converter = Converter {
        diagnostics,
        tokens: Tokens::default(),
        known: FxHashMap::default(),
        depth: 0,
        is_parsable: true,
    };
    converter.tokens.list.reserve(tokens.len());
    converter.convert_all(tokens);
    converter.is_parsable.then_some(converter.tokens)
}

pub(super) struct Converter<'a> {
    pub diagnostics: &'a mut Diagnostics,
    tokens: Tokens,
    known: FxHashMap<Name, Tok>,
    /// How many brackets are open.
    pub depth: usize,
    is_parsable: bool,
}

impl Converter<'_> {
    pub fn convert_all(&mut self, tokens: Vec<Token>) {
        let mut rest = tokens.into_iter().peekable();
        while self.depth <= BRACKET_NESTING
            && let Some(token) = rest.next()
        {
            if let Some(tok) = self.known.get(&token.text) {
                self.push(&token, tok.clone());
            } else if !self.take_extension(&token, &mut rest) {
                self.convert_new(&token);
            }
        }
    }

    fn convert_new(&mut self, token: &Token) {
        let Token { kind, ref text, span, .. } = *token;
        let mut warnings = Vec::new();
        match classify(kind, text, &mut warnings) {
            Ok(tok) => {
                self.known.insert(text.clone(), tok.clone());
                self.push(token, tok);
            }
            Err(message) => {
                self.diagnostics.error(span, message);
                self.is_parsable &= matches!(kind, Kind::Number | Kind::Character);
                let is_text = kind == Kind::Text;
                self.push(token, if is_text { Tok::String(Text::plain("")) } else { Tok::Refused });
            }
        }
        for message in warnings {
            self.diagnostics.warning(span, message);
        }
    }

    pub fn refuse(&mut self, token: &Token, message: String, stand_in: Option<Tok>) {
        let refusal = Refusal { span: token.span, message };
        self.tokens.notes.push_back((self.tokens.list.len(), Note::Refused(refusal)));
        if let Some(tok) = stand_in {
            self.push(token, tok);
        }
    }

    /// Inside brackets it is not of the declaration's own function, and is dropped.
    pub fn note(&mut self, attribute: FunctionAttribute) {
        if self.depth == 0 {
            self.tokens.notes.push_back((self.tokens.list.len(), Note::Attribute(attribute)));
        }
    }

    pub fn push(&mut self, token: &Token, tok: Tok) {
        if matches!(tok, Tok::Modifier(Modifier::Noreturn)) {
            self.note(FunctionAttribute::RarelyCalled);
        }
        self.depth = self.depth.saturating_add_signed(tok.depth_change());
        if self.depth > BRACKET_NESTING {
            let message = format!("brackets nest deeper than the limit of {BRACKET_NESTING}");
            self.diagnostics.error(token.span, message);
            self.is_parsable = false;
        }
        self.tokens.list.push(Spelled { tok, text: token.text.clone(), span: token.span });
    }
}

impl Tok {
    pub(super) fn fixed(&self) -> Option<Fixed> {
        if let Self::Fixed(fixed) = *self { Some(fixed) } else { None }
    }

    /// 1 for an opening bracket, and -1 for a closing one.
    pub(super) fn depth_change(&self) -> isize {
        match self.fixed() {
            Some(Fixed::LeftParen | Fixed::LeftBracket | Fixed::LeftBrace) => 1,
            Some(Fixed::RightParen | Fixed::RightBracket | Fixed::RightBrace) => -1,
            _ => 0,
        }
    }
}

fn classify(kind: Kind, text: &Name, warnings: &mut Vec<String>) -> Result<Tok, String> {
    let keyword = || {
        let fixed = text.parse().map(Tok::Fixed).or_else(|_| text.parse().map(Tok::Basic));
        fixed
            .or_else(|_| text.parse().map(Tok::Modifier))
            .or_else(|_| text.parse().map(Tok::Operator))
            .ok()
    };
    let assignment = || Some(Tok::AssignWith(text.strip_suffix('=')?.parse().ok()?));
    match kind {
        Kind::Number if literals::is_real(text) => literals::real(text).map(Tok::Real),
        Kind::Number => literals::integer(text).map(Tok::Integer),
        Kind::Character => texts::character(text, warnings).map(Tok::Character),
        Kind::Text => texts::string(text, warnings).map(Tok::String),
        Kind::Name => Ok(keyword().unwrap_or_else(|| Tok::Name(text.clone()))),
        _ => keyword().or_else(assignment).ok_or_else(|| stray(text)),
    }
}

fn stray(text: &str) -> String {
    match text.chars().next().unwrap_or_default() {
        '"' => "this string is never closed".into(),
        '\'' => "this character constant is never closed".into(),
        character => quadc_midend::describe_stray(character),
    }
}
