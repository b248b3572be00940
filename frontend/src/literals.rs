//! The values of numbers, characters and strings. An error or a warning is a message.

use crate::types;
use rustc_apfloat::Float;
use rustc_apfloat::ieee::{Double, Single};

#[derive(Clone, Copy, Debug)]
pub struct Integer {
    pub value: u64,
    pub is_decimal: bool,
    pub is_unsigned: bool,
    /// How many `l`s its suffix has.
    pub longs: u8,
}

pub fn integer(text: &str) -> Result<Integer, String> {
    let (radix, rest) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        [b'0', ..] => (8, text),
        _ => (10, text),
    };
    let (digits, suffix) =
        rest.split_at(rest.find(|it: char| !it.is_digit(radix.max(10))).unwrap_or(rest.len()));
    let size = suffix.strip_prefix(['u', 'U']).or(suffix.strip_suffix(['u', 'U']));
    let longs = match size.unwrap_or(suffix) {
        "" => 0,
        "l" | "L" => 1,
        "ll" | "LL" => 2,
        _ => return Err(format!("`{text}` is not a valid number")),
    };
    let value = u64::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        std::num::IntErrorKind::PosOverflow => {
            format!("`{text}` is too large for any integer type")
        }
        _ => format!("`{text}` is not a valid number"),
    })?;
    Ok(Integer { value, is_decimal: radix == 10, is_unsigned: size.is_some(), longs })
}

#[derive(Clone, Copy, Debug)]
pub struct Real {
    pub value: f64,
    pub ty: types::Float,
}

fn is_hexadecimal(number: &str) -> bool {
    number.starts_with("0x") || number.starts_with("0X")
}

pub fn is_real(number: &str) -> bool {
    number.contains(if is_hexadecimal(number) { ['.', 'p', 'P'] } else { ['.', 'e', 'E'] })
}

pub fn real(text: &str) -> Result<Real, String> {
    let (digits, ty) = match (text.strip_suffix(['f', 'F']), text.strip_suffix(['l', 'L'])) {
        (Some(digits), _) => (digits, types::Float::Single),
        (_, Some(digits)) => (digits, types::Float::LongDouble),
        _ => (text, types::Float::Double),
    };
    // A `float` is rounded once, straight from its digits.
    let value = match (is_hexadecimal(digits), ty == types::Float::Single) {
        (true, true) => {
            hexadecimal_bits::<Single>(digits).map(|it| f32::from_bits(it as u32).into())
        }
        (true, false) => hexadecimal_bits::<Double>(digits).map(|it| f64::from_bits(it as u64)),
        (false, true) => digits.parse::<f32>().ok().map(f64::from),
        (false, false) => digits.parse().ok(),
    };
    Ok(Real { value: value.ok_or_else(|| format!("`{text}` is not a valid number"))?, ty })
}

/// The bits of the nearest `F`.
fn hexadecimal_bits<F: Float>(text: &str) -> Option<u128> {
    text.parse::<F>().ok().map(F::to_bits)
}

pub fn is_wide(text: &str) -> bool {
    !text.strip_prefix("u8").unwrap_or(text).starts_with(['"', '\''])
}

pub fn character(text: &str, warnings: &mut Vec<String>) -> Result<i32, String> {
    match string(text, warnings)?[..] {
        [] => Err("a character constant cannot be empty".into()),
        [byte] => Ok((byte as i8).into()),
        ref bytes => Ok(bytes.iter().fold(0, |word, &byte| word << 8 | i32::from(byte))),
    }
}

/// The bytes between the quotes.
pub fn string(text: &str, warnings: &mut Vec<String>) -> Result<Vec<u8>, String> {
    let Some(inside) = text.strip_prefix("u8").unwrap_or(text).strip_prefix(['"', '\'']) else {
        return Err("wide characters and wide strings are not supported".into());
    };
    let (mut rest, mut bytes) = (&inside[..inside.len() - 1], Vec::new());
    if rest.contains(char::REPLACEMENT_CHARACTER) {
        return Err("this literal is not UTF-8: save the file as UTF-8, or write its bytes as `\\x` escapes".into());
    }
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        rest = unescape(escape, &mut bytes, warnings)?;
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}

/// Reads the escape at the start of `text`, which follows a backslash, and gives the rest.
fn unescape<'a>(
    text: &'a str,
    bytes: &mut Vec<u8>,
    warnings: &mut Vec<String>,
) -> Result<&'a str, String> {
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
            bytes.extend(character.to_string().bytes());
            return Ok(&text[length..]);
        }
        _ => {
            let Some(place) = "abefnrtv\\'\"?".find(letter) else {
                warnings.push(format!("unknown escape `\\{letter}`"));
                return Ok(text);
            };
            (Some(b"\x07\x08\x1b\x0c\n\r\t\x0b\\'\"?"[place].into()), 1)
        }
    };
    let byte = code.and_then(|code| u8::try_from(code).ok());
    bytes.push(byte.ok_or_else(|| format!("the escape `\\{}` is not a byte", &text[..length]))?);
    Ok(text.get(length..).unwrap_or(""))
}
