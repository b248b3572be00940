//! The tokens of Graphviz's language. Line breaks mean nothing in it.

use logos::{Lexer, Logos};
use std::ops::Range;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\r\n\f\v()]+")]
#[logos(skip(r"(//|#)[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
pub(super) enum Kind {
    /// A name or a number. Names such as `%1` and `i.1` need no quotes here.
    #[regex(r"[\w%$∞](\.?[\w$'′₀-₉])*|[0-9]+\.|\.[0-9]+")]
    Word,
    #[regex(r#""([^"\\]|\\(.|\n))*""#)]
    Quoted,
    /// Text between `<` and `>`, which nest.
    #[token("<", take_html)]
    Html,
    /// A lone `-` may also be the sign of a number.
    #[regex(r"--?-?|<?->|[—–↔→]")]
    Edge,
    #[regex(r"[{}\[\];,:=+]")]
    Mark,
}

fn take_html(lexer: &mut Lexer<Kind>) -> bool {
    let mut depth = 1;
    for (offset, character) in lexer.remainder().char_indices() {
        match character {
            '<' => depth += 1,
            '>' => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            lexer.bump(offset + 1);
            return true;
        }
    }
    false
}

#[derive(Clone)]
pub(super) struct Token<'a> {
    /// `None` for text that is no token.
    pub kind: Option<Kind>,
    pub text: &'a str,
    pub span: Range<usize>,
}

impl Token<'_> {
    pub fn is_id(&self) -> bool {
        matches!(self.kind, Some(Kind::Word | Kind::Quoted | Kind::Html))
    }

    /// Keywords may be in any case.
    pub fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    /// What an id stands for.
    pub fn value(&self) -> String {
        let inner = || &self.text[1..self.text.len() - 1];
        match self.kind {
            Some(Kind::Quoted) => inner().replace("\\\n", "").replace("\\\"", "\""),
            Some(Kind::Html) => inner().into(),
            _ => self.text.into(),
        }
    }
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut lexer = Kind::lexer(text);
    let mut is_in_brackets = false;
    std::iter::from_fn(move || {
        if is_in_brackets
            && lexer.slice() == "="
            && let Some(value) = take_bare_value(&mut lexer)
        {
            return Some(value);
        }
        let kind = lexer.next()?.ok();
        match lexer.slice() {
            "[" => is_in_brackets = true,
            "]" => is_in_brackets = false,
            _ => {}
        }
        Some(Token { kind, text: lexer.slice(), span: lexer.span() })
    })
}

/// People leave out the quotes of values such as `#ff0000` and `1e-3`.
fn take_bare_value<'a>(lexer: &mut Lexer<'a, Kind>) -> Option<Token<'a>> {
    let rest = lexer.remainder().trim_start_matches([' ', '\t']);
    let ends_it = |&(offset, character): &(usize, char)| {
        let starts_a_comment = ["//", "/*"].iter().any(|it| rest[offset..].starts_with(it));
        character.is_whitespace() || ",;[]{}\"<=".contains(character) || starts_a_comment
    };
    let length = rest.char_indices().find(ends_it).map_or(rest.len(), |(offset, _)| offset);
    if length == 0 {
        return None;
    }
    lexer.bump(lexer.remainder().len() - rest.len() + length);
    let end = lexer.span().end;
    Some(Token { kind: Some(Kind::Word), text: &rest[..length], span: end - length..end })
}
