//! Cuts text into preprocessing tokens.

use crate::source::{FileId, Name, Span};
use logos::{Lexer, Logos};
use rustc_hash::FxHashSet;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    #[regex(r"[\p{XID_Start}_$][\p{XID_Continue}$]*")]
    Name,
    #[regex(r"\.?[0-9]([0-9a-zA-Z_.]|[eEpP][+-])*")]
    Number,
    #[regex(r"[LuU]?'([^'\\\n]|\\[^\n])*'")]
    Character,
    #[regex(r#"(L|u|U|u8)?"([^"\\\n]|\\[^\n])*""#)]
    Text,
    #[regex(r"[-+*/%&|^<>=!]=?|<<=?|>>=?|\+\+|--|&&|\|\||->|\.\.\.|##|[\[\](){}.~?:;,#]")]
    #[regex(r"<:|:>|<%|%>|%:|%:%:")]
    Mark,
    #[regex(r"[ \t\f\v\r]+")]
    #[token("//", skip_line_comment)]
    Space,
    #[token("/*", skip_block_comment)]
    Comment,
    #[token("\n")]
    Newline,
    /// A character that starts no token, an unmatched quote, or the `/*` of an endless comment.
    Stray,
}

fn skip_line_comment(lexer: &mut Lexer<Kind>) {
    lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
}

fn skip_block_comment(lexer: &mut Lexer<Kind>) -> bool {
    lexer.remainder().find("*/").map(|end| lexer.bump(end + 2)).is_some()
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: Name,
    pub span: Span,
    pub follows_space: bool,
    pub starts_line: bool,
    /// Set on a macro's name met in its own expansion, which is never expanded.
    pub is_painted: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        *self.text == *text
    }
}

/// Shares the text of equal tokens.
#[derive(Default)]
pub struct Interner(FxHashSet<Name>);

impl Interner {
    fn intern(&mut self, text: &str) -> Name {
        self.0.get(text).cloned().unwrap_or_else(|| {
            let name = Name::from(text);
            self.0.insert(name.clone());
            name
        })
    }
}

pub fn tokenise(file: FileId, text: &str, interner: &mut Interner) -> Vec<Token> {
    let (text, splices) = splice_lines(text);
    // Spans count in the text as it was before its lines were joined.
    let original = |offset: usize| {
        let passed = splices.partition_point(|&(at, _)| at <= offset);
        (offset + passed.checked_sub(1).map_or(0, |last| splices[last].1)) as u32
    };
    let mut tokens = Vec::new();
    let (mut follows_space, mut starts_line) = (false, true);
    let mut lexer = Kind::lexer(&text);
    while let Some(kind) = lexer.next() {
        let (kind, mut range) = (kind.unwrap_or(Kind::Stray), lexer.span());
        if matches!(kind, Kind::Space | Kind::Comment | Kind::Newline) {
            (follows_space, starts_line) = (true, starts_line || kind == Kind::Newline);
            continue;
        }
        let is_endless_comment = lexer.slice() == "/*";
        // A stray is one character, however far the lexer had gone in hope. It is no error yet,
        // since it may be in skipped text.
        if kind == Kind::Stray && !is_endless_comment {
            range.end = text.ceil_char_boundary(range.start + 1);
            lexer = Kind::lexer(&text);
            lexer.bump(range.end);
        }
        let span = Span {
            file,
            start: original(range.start),
            end: original(range.end - 1) + 1,
            ..Span::default()
        };
        tokens.push(Token {
            kind,
            text: interner.intern(if kind == Kind::Mark {
                undigraph(&text[range])
            } else {
                &text[range]
            }),
            span,
            follows_space,
            starts_line,
            is_painted: false,
        });
        (follows_space, starts_line) = (false, false);
        if is_endless_comment {
            break;
        }
    }
    tokens
}

fn undigraph(mark: &str) -> &str {
    match mark {
        "<:" => "[",
        ":>" => "]",
        "<%" => "{",
        "%>" => "}",
        "%:" => "#",
        "%:%:" => "##",
        _ => mark,
    }
}

/// Joins the lines that end in a backslash. Also gives each joint's offset in the result, with the
/// number of bytes removed up to there.
fn splice_lines(text: &str) -> (String, Vec<(usize, usize)>) {
    let (mut joined, mut splices, mut removed) = (String::with_capacity(text.len()), Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        let continued = line
            .trim_end_matches([' ', '\t', '\x0c', '\n'])
            .strip_suffix('\\')
            .filter(|_| line.ends_with('\n'));
        joined += continued.unwrap_or(line);
        if let Some(kept) = continued {
            removed += line.len() - kept.len();
            splices.push((joined.len(), removed));
        }
    }
    (joined, splices)
}
