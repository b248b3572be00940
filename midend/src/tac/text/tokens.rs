//! A cursor over the tokens of one line of TAC.

use super::ParseError;
use logos::Logos;

pub(super) type Result<T> = std::result::Result<T, ParseError>;

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\r\f\v;]+")]
enum Kind {
    #[regex(r"[\p{XID_Start}_$][\p{XID_Continue}.$]*|%[0-9]+")]
    Name,
    #[regex(r"[0-9]\w*")]
    Number,
    #[regex(r"[0-9]+\.[0-9]+(e[-+]?[0-9]+)?")]
    Decimal,
    #[regex(r#""([^"\\]|\\.)*""#)]
    Text,
    #[regex(r"[.@][a-z][a-z0-9]*|[-+*/%&|^<>=!~(){}\[\],:]|<<|>>|&&|\|\||[<>=!]=")]
    Mark,
    #[token("//")]
    Comment,
}

#[derive(Clone)]
pub(super) struct Tokens<'a> {
    line: &'a str,
    pub line_number: u32,
    tokens: Vec<(Kind, &'a str, usize)>,
    next: usize,
    pub comment: Option<&'a str>,
}

impl<'a> Tokens<'a> {
    pub fn new(line_number: u32, line: &'a str) -> Result<Self> {
        let mut this = Self { line, line_number, tokens: Vec::new(), next: 0, comment: None };
        let mut lexer = Kind::lexer(line);
        while let Some(kind) = lexer.next() {
            if kind == Ok(Kind::Comment) {
                this.comment = Some(lexer.remainder().trim());
                break;
            }
            let start = lexer.span().start;
            let kind = kind.map_err(|()| {
                let stray = line[start..].chars().next().unwrap_or_default();
                this.error_at(start, crate::describe_stray(stray))
            })?;
            this.tokens.push((kind, lexer.slice(), start));
        }
        Ok(this)
    }

    fn error_at(&self, offset: usize, message: String) -> ParseError {
        let column = self.line[..offset].chars().count() + 1;
        ParseError { line: self.line_number, column, message }
    }

    /// Fails at the token last taken.
    pub fn fail<T>(&self, message: impl Into<String>) -> Result<T> {
        let offset = self.tokens.get(self.next.saturating_sub(1)).map_or(0, |token| token.2);
        Err(self.error_at(offset, message.into()))
    }

    pub fn expected<T>(&self, what: &str) -> Result<T> {
        Err(match self.tokens.get(self.next) {
            Some(&(_, found, at)) => self.error_at(at, format!("expected {what}, found `{found}`")),
            None => self.error_at(self.line.len(), format!("expected {what} on this line")),
        })
    }

    /// The text of a coming token; empty past the end.
    pub fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.next + ahead).map_or("", |token| token.1)
    }

    pub fn is_name(&self, ahead: usize) -> bool {
        self.tokens.get(self.next + ahead).is_some_and(|token| token.0 == Kind::Name)
    }

    pub fn is_done(&self) -> bool {
        self.next >= self.tokens.len()
    }

    pub fn finish(&self) -> Result<()> {
        if self.is_done() { Ok(()) } else { self.expected("the end of the line") }
    }

    pub fn advance(&mut self) -> &'a str {
        let text = self.peek(0);
        self.next = self.tokens.len().min(self.next + 1);
        text
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.peek(0) == text && !self.advance().is_empty()
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    fn take(&mut self, kind: Kind, what: &str) -> Result<&'a str> {
        match self.tokens.get(self.next) {
            Some(token) if token.0 == kind => Ok(self.advance()),
            _ => self.expected(what),
        }
    }

    pub fn name(&mut self) -> Result<&'a str> {
        self.take(Kind::Name, "a name")
    }

    /// A name that is not a temporary's.
    pub fn proper_name(&mut self) -> Result<&'a str> {
        if self.peek(0).starts_with('%') { self.expected("a name") } else { self.name() }
    }

    /// Any 32-bit number, signed or not.
    pub fn integer(&mut self) -> Result<i32> {
        let is_negative = self.eat("-");
        let digits = self.take(Kind::Number, "a number")?;
        let hex = digits.strip_prefix("0x");
        match u32::from_str_radix(hex.unwrap_or(digits), if hex.is_some() { 16 } else { 10 }) {
            Ok(number) => Ok(if is_negative { number.wrapping_neg() } else { number } as i32),
            Err(_) => self.fail(format!("`{digits}` is not a 32-bit number")),
        }
    }

    /// Takes a float, if one comes next: a number with a point, or `0d` and its bits in hexadecimal.
    pub fn real(&mut self) -> Option<u64> {
        let signs = usize::from(self.peek(0) == "-");
        let bits = match self.tokens.get(self.next + signs)? {
            (Kind::Decimal, text, _) => text.parse::<f64>().ok()?.to_bits(),
            (Kind::Number, text, _) => u64::from_str_radix(text.strip_prefix("0d")?, 16).ok()?,
            _ => return None,
        };
        self.next += signs + 1;
        Some(bits ^ (signs as u64) << 63)
    }

    pub fn count(&mut self) -> Result<u32> {
        u32::try_from(self.integer()?).or_else(|_| self.fail("this number is out of range"))
    }

    pub fn text(&mut self) -> Result<Box<[u8]>> {
        let quoted = self.take(Kind::Text, "a quoted text")?.as_bytes();
        let (mut rest, mut bytes) = (&quoted[1..quoted.len() - 1], Vec::new());
        let hex = |digit: u8| char::from(digit).to_digit(16).unwrap_or(0) as u8;
        loop {
            let (byte, length) = match *rest {
                [] => return Ok(bytes.into()),
                [b'\\', b'n', ..] => (b'\n', 2),
                [b'\\', b'r', ..] => (b'\r', 2),
                [b'\\', b't', ..] => (b'\t', 2),
                [b'\\', byte @ (b'\\' | b'\'' | b'"'), ..] => (byte, 2),
                [b'\\', b'x', high, low, ..]
                    if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() =>
                {
                    (hex(high) << 4 | hex(low), 4)
                }
                [b'\\', ..] => return self.fail("unknown escape in this text"),
                [byte, ..] => (byte, 1),
            };
            bytes.push(byte);
            rest = &rest[length..];
        }
    }
}
