//! The values of character constants and string literals. An error or a warning is a message.

use crate::types::Int;
use std::rc::Rc;

/// What a literal's prefix asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    /// No prefix, or `u8`.
    Utf8,
    /// `u`.
    Utf16,
    /// `U`.
    Utf32,
    /// `L`, which is UTF-32 too.
    Wide,
}

impl Encoding {
    /// The type of one unit.
    pub fn unit(self) -> Int {
        match self {
            Self::Utf8 => Int::Char,
            Self::Utf16 => Int::UnsignedShort,
            Self::Utf32 => Int::UnsignedInt,
            Self::Wide => Int::Long,
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Piece {
    /// It may take several units.
    Character(char),
    /// An octal or hexadecimal escape.
    Unit(u32),
}

/// What stands between quotes. It is not encoded yet, since `"é" L"x"` is wide as a whole.
#[derive(Clone, Debug)]
pub struct Text {
    pub encoding: Encoding,
    pieces: Rc<[Piece]>,
}

impl Text {
    pub fn plain(text: &str) -> Self {
        Self { encoding: Encoding::Utf8, pieces: text.chars().map(Piece::Character).collect() }
    }

    /// Strings that stand side by side are one.
    pub fn join(parts: &[Self]) -> Self {
        let prefixed = parts.iter().map(|it| it.encoding).find(|&it| it != Encoding::Utf8);
        let pieces = parts.iter().flat_map(|it| it.pieces.iter().copied()).collect();
        Self { encoding: prefixed.unwrap_or(Encoding::Utf8), pieces }
    }

    /// Without the final null.
    pub fn units(&self) -> Vec<u32> {
        let mut units = Vec::with_capacity(self.pieces.len());
        for &piece in self.pieces.iter() {
            match (piece, self.encoding) {
                (Piece::Unit(unit), _) => units.push(unit),
                (Piece::Character(it), Encoding::Utf8) => {
                    units.extend(it.encode_utf8(&mut [0; 4]).bytes().map(u32::from));
                }
                (Piece::Character(it), Encoding::Utf16) => {
                    units.extend(it.encode_utf16(&mut [0; 2]).iter().copied().map(u32::from));
                }
                (Piece::Character(it), Encoding::Utf32 | Encoding::Wide) => units.push(it.into()),
            }
        }
        units
    }

    /// The units as they lie in memory.
    pub fn bytes(&self) -> Rc<[u8]> {
        let size = self.encoding.unit().size() as usize;
        self.units().into_iter().flat_map(|it| it.to_le_bytes().into_iter().take(size)).collect()
    }
}

/// A character constant.
#[derive(Clone, Copy, Debug)]
pub struct Character {
    pub value: i64,
    pub ty: Int,
}

pub fn character(spelling: &str, warnings: &mut Vec<String>) -> Result<Character, String> {
    let text = string(spelling, warnings)?;
    let (value, ty) = match (&text.units()[..], text.encoding) {
        ([], _) => return Err("a character constant cannot be empty".into()),
        (&[byte], Encoding::Utf8) => (Int::Char.wrap(byte.into()), Int::Int),
        (bytes, Encoding::Utf8) => {
            (bytes.iter().fold(0, |word: u32, &byte| word << 8 | byte).into(), Int::Int)
        }
        (&[unit], encoding) => (unit.into(), encoding.unit()),
        _ => return Err("this character constant is too long for its type".into()),
    };
    Ok(Character { value: ty.wrap(value), ty })
}

pub fn string(spelling: &str, warnings: &mut Vec<String>) -> Result<Text, String> {
    let (prefix, inside) = spelling.split_once(['"', '\'']).expect("a literal has its quotes");
    let encoding = match prefix {
        "L" => Encoding::Wide,
        "u" => Encoding::Utf16,
        "U" => Encoding::Utf32,
        _ => Encoding::Utf8,
    };
    let (mut rest, mut pieces) = (&inside[..inside.len() - 1], Vec::new());
    if rest.contains(char::REPLACEMENT_CHARACTER) {
        return Err("this literal is not UTF-8: save the file as UTF-8, or write its bytes as `\\x` escapes".into());
    }
    while let Some((plain, escape)) = rest.split_once('\\') {
        pieces.extend(plain.chars().map(Piece::Character));
        let (piece, length) = unescape(escape, encoding, warnings)?;
        pieces.push(piece);
        rest = escape.get(length..).unwrap_or("");
    }
    pieces.extend(rest.chars().map(Piece::Character));
    Ok(Text { encoding, pieces: pieces.into() })
}

/// Reads the escape at the start of `text`, which follows a backslash, and gives its length too.
fn unescape(
    text: &str,
    encoding: Encoding,
    warnings: &mut Vec<String>,
) -> Result<(Piece, usize), String> {
    let letter = text.chars().next().unwrap_or('\\');
    let number = |from: usize, radix: u32, most: usize| {
        let length =
            text[from..].chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        (u32::from_str_radix(&text[from..from + length], radix).ok(), from + length)
    };
    let (code, length) = match letter {
        '0'..='7' => number(0, 8, 3),
        'x' => number(1, 16, usize::MAX),
        'u' | 'U' => {
            let (code, length) = number(1, 16, if letter == 'u' { 4 } else { 8 });
            let character = code
                .and_then(char::from_u32)
                .ok_or("this universal character name is not valid")?;
            return Ok((Piece::Character(character), length));
        }
        _ => {
            let Some(place) = "abefnrtv\\'\"?".find(letter) else {
                warnings.push(format!("unknown escape `\\{letter}`"));
                return Ok((Piece::Character(letter), letter.len_utf8()));
            };
            (Some(b"\x07\x08\x1b\x0c\n\r\t\x0b\\'\"?"[place].into()), 1)
        }
    };
    let bits = 8 * encoding.unit().size();
    match code.filter(|&code| u64::from(code) >> bits == 0) {
        Some(code) => Ok((Piece::Unit(code), length)),
        None if bits == 8 => Err(format!("the escape `\\{}` is not a byte", &text[..length])),
        None => Err(format!("the escape `\\{}` does not fit {bits} bits", &text[..length])),
    }
}
