//! The tokens of one line of a listing.

use super::ListingError;
use logos::Logos;
use std::ops::Range;
use std::str::FromStr;

pub(super) type Result<T> = std::result::Result<T, ListingError>;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\r\f\v]+")]
pub(super) enum Token {
    #[regex(r"[\p{XID_Start}_$][\p{XID_Continue}.$'′₀-₉]*")]
    Name,
    #[regex(r"\.[a-z]+")]
    Directive,
    #[regex(r"\.L\w+")]
    Label,
    #[regex(r"[0-9]\w*")]
    Number,
    #[regex(r"[0-9]+\.[0-9]+(e[-+]?[0-9]+)?")]
    Decimal,
    #[regex(r#""([^"\\]|\\.)*""#)]
    Text,
    #[regex(r"[-+*/%&|^<>=(),:\[\]]|<<|>>|[<>=!]=")]
    Mark,
    #[token("//")]
    Comment,
}

pub(super) struct Line<'a> {
    text: &'a str,
    pub number: usize,
    tokens: Vec<(Token, Range<usize>)>,
    next: usize,
    pub comment: Option<&'a str>,
}

impl<'a> Line<'a> {
    pub fn new(number: usize, text: &'a str) -> Result<Self> {
        let mut line = Self { text, number, tokens: Vec::new(), next: 0, comment: None };
        for (token, span) in Token::lexer(text).spanned() {
            match token {
                Ok(Token::Comment) => {
                    line.comment = Some(text[span.end..].trim()).filter(|it| !it.is_empty());
                    break;
                }
                Ok(token) => line.tokens.push((token, span)),
                Err(()) => {
                    let found = text[span.start..].chars().next().unwrap_or_default();
                    return Err(ListingError {
                        stray: Some(found),
                        ..line.error_at(span.start, format!("unexpected character {found:?}"))
                    });
                }
            }
        }
        Ok(line)
    }

    fn error_at(&self, offset: usize, message: String) -> ListingError {
        ListingError {
            line: self.number,
            column: self.text[..offset].chars().count() + 1,
            message,
            stray: None,
        }
    }

    /// An error about the token last taken.
    pub fn error(&self, message: impl Into<String>) -> ListingError {
        self.error_at(self.tokens[self.next.saturating_sub(1)].1.start, message.into())
    }

    pub fn expected(&self, what: &str) -> ListingError {
        match self.tokens.get(self.next) {
            Some((_, span)) => {
                let found = &self.text[span.clone()];
                self.error_at(span.start, format!("expected {what}, found `{found}`"))
            }
            None => {
                let end = self.tokens.last().map_or(0, |(_, span)| span.end);
                self.error_at(end, format!("expected {what} before the end of the line"))
            }
        }
    }

    pub fn is_done(&self) -> bool {
        self.next == self.tokens.len()
    }

    pub fn is_at(&self, token: Token) -> bool {
        self.tokens.get(self.next).is_some_and(|(next, _)| *next == token)
    }

    /// The text of a coming token; empty past the end.
    pub fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.next + ahead).map_or("", |(_, span)| &self.text[span.clone()])
    }

    pub fn advance(&mut self) -> &'a str {
        let text = self.peek(0);
        self.next = self.tokens.len().min(self.next + 1);
        text
    }

    pub fn take(&mut self, token: Token, what: &str) -> Result<&'a str> {
        if !self.is_at(token) {
            return Err(self.expected(what));
        }
        self.next += 1;
        Ok(&self.text[self.tokens[self.next - 1].1.clone()])
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found =
            self.tokens.get(self.next).is_some_and(|(_, at)| self.text[at.clone()] == *text);
        self.next += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn keyword<T: FromStr>(&mut self, what: &str) -> Result<T> {
        let word = self.take(Token::Name, what)?;
        word.parse().map_err(|_| self.error(format!("`{word}` is not {what}")))
    }

    pub fn integer<T: TryFrom<i64>>(&mut self, what: &str) -> Result<T> {
        let sign = if self.eat("-") { -1 } else { 1 };
        let digits = self.take(Token::Number, what)?;
        let number = match digits.strip_prefix("0x") {
            Some(hex) => i64::from_str_radix(hex, 16),
            None => digits.parse(),
        };
        let number = number.ok().and_then(|number| T::try_from(sign * number).ok());
        number.ok_or_else(|| self.error(format!("`{digits}` is not valid as {what}")))
    }

    /// A number that fits 32 bits, signed or not.
    pub fn word(&mut self) -> Result<i32> {
        let number: i64 = self.integer("a number")?;
        if (i32::MIN.into()..=u32::MAX.into()).contains(&number) {
            Ok(number as i32)
        } else {
            Err(self.error(format!("{number} does not fit 32 bits")))
        }
    }

    /// The bits of a `double`: a number such as `-1.5e3`, or `0d` and the bits in hexadecimal.
    pub fn real(&mut self) -> Result<u64> {
        let sign = u64::from(self.eat("-")) << 63;
        let kind = if self.is_at(Token::Number) { Token::Number } else { Token::Decimal };
        let text = self.take(kind, "a number")?;
        let bits = match text.strip_prefix("0d") {
            Some(hex) => u64::from_str_radix(hex, 16).ok(),
            None => text.parse().ok().map(f64::to_bits),
        };
        bits.map(|bits| bits ^ sign).ok_or_else(|| self.error(format!("`{text}` is not a number")))
    }

    pub fn text(&mut self) -> Result<Box<[u8]>> {
        let quoted = self.take(Token::Text, "a quoted text")?;
        let mut rest = quoted[1..quoted.len() - 1].bytes();
        let mut bytes = Vec::new();
        while let Some(byte) = rest.next() {
            let byte = if byte == b'\\' { unescape(&mut rest) } else { Some(byte) };
            bytes.push(byte.ok_or_else(|| self.error("unknown escape in this text"))?);
        }
        Ok(bytes.into())
    }
}

fn unescape(rest: &mut impl Iterator<Item = u8>) -> Option<u8> {
    match rest.next()? {
        b'n' => Some(b'\n'),
        b'r' => Some(b'\r'),
        b't' => Some(b'\t'),
        b'x' => u8::from_str_radix(str::from_utf8(&[rest.next()?, rest.next()?]).ok()?, 16).ok(),
        byte => b"\\'\"".contains(&byte).then_some(byte),
    }
}
