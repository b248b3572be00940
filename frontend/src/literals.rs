//! The values of numbers. An error is a message.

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
