//! Reads a floating-point number, for `scanf` and `strtod`, and rounds it once.

use super::failure::Failure;
use super::field::Field;
use rustc_apfloat::{Float, Round, Status};

/// A tie between two `double`s has fewer digits. So of those past this many, it only matters whether
/// any is other than 0.
const DECIDING_DIGITS: usize = 800;
/// With so few digits, a number whose exponent is this far from 0 is out of range.
const FARTHEST_EXPONENT: i64 = 100_000;

/// A number that has been read, but not yet rounded.
pub(super) struct Real {
    is_negative: bool,
    magnitude: Magnitude,
    /// Where in the input the number ends. Bytes after it may have been read in vain.
    pub end: u32,
    /// Whether those bytes began a longer form, as in `infin`, `nan(1` and `0x`. As with glibc, the
    /// `e` of `1e` does not count.
    pub is_cut_short: bool,
}

enum Magnitude {
    Infinite,
    NotANumber,
    /// The digits as an integer, times 10 to the exponent.
    Decimal {
        digits: String,
        exponent: i64,
    },
    /// The digits as an integer, times 2 to the exponent.
    Hexadecimal {
        digits: String,
        exponent: i64,
    },
}

pub(super) struct Rounded {
    /// As in memory.
    pub bytes: Vec<u8>,
    /// Whether it overflowed, or was too small to keep all its digits.
    pub is_out_of_range: bool,
}

/// Reads for as long as the input may be a number. `None` if no part of it was one.
pub(super) fn read_real(field: &mut Field) -> Result<Option<Real>, Failure> {
    let is_negative = field.take_sign()?;
    let real = match field.peek()?.map(|byte| byte.to_ascii_lowercase()) {
        Some(b'i') => read_infinity(field)?,
        Some(b'n') => read_nan(field)?,
        _ => read_digits(field)?,
    };
    Ok(real.map(|real| Real { is_negative, ..real }))
}

fn read_infinity(field: &mut Field) -> Result<Option<Real>, Failure> {
    if !field.take_word(b"inf")? {
        return Ok(None);
    }
    let mut end = field.consumed();
    if field.take_word(b"inity")? {
        end = field.consumed();
    }
    Ok(Some(Real::ending_at(end, Magnitude::Infinite, field)))
}

fn read_nan(field: &mut Field) -> Result<Option<Real>, Failure> {
    if !field.take_word(b"nan")? {
        return Ok(None);
    }
    // A name in brackets may follow. It is ignored.
    let mut end = field.consumed();
    if field.take_word(b"(")? {
        field.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_')?;
        if field.take_word(b")")? {
            end = field.consumed();
        }
    }
    Ok(Some(Real::ending_at(end, Magnitude::NotANumber, field)))
}

fn read_digits(field: &mut Field) -> Result<Option<Real>, Failure> {
    // A leading 0 is a number in itself, whether or not it starts `0x`.
    let has_zero = field.take_word(b"0")?;
    let end_of_zero = field.consumed();
    // As with glibc, the `x` is left if the width has no room for a digit after it.
    let is_hexadecimal = has_zero && field.room > 1 && field.take_word(b"x")?;
    let (radix, exponent_letter) = if is_hexadecimal { (16, b"p") } else { (10, b"e") };

    // The digits on both sides of the point.
    let whole = field.take_digits(radix)?;
    let fraction = if field.take_word(b".")? { field.take_digits(radix)? } else { String::new() };
    let digits = whole + &fraction;
    if digits.is_empty() && is_hexadecimal {
        let zero = Magnitude::Decimal { digits, exponent: 0 };
        return Ok(Some(Real::ending_at(end_of_zero, zero, field)));
    }
    if digits.is_empty() && !has_zero {
        return Ok(None);
    }

    // An exponent belongs to the number only if it has digits.
    let (mut end, mut exponent) = (field.consumed(), 0);
    if field.take_word(exponent_letter)? {
        let is_negative = field.take_sign()?;
        let written = field.take_digits(10)?;
        if !written.is_empty() {
            let size = i64::from(written.parse().unwrap_or(u32::MAX));
            exponent = if is_negative { -size } else { size };
            end = field.consumed();
        }
    }

    let places = fraction.len() as i64;
    let magnitude = if is_hexadecimal {
        Magnitude::Hexadecimal { digits, exponent: exponent - 4 * places }
    } else {
        Magnitude::Decimal { digits, exponent: exponent - places }
    };
    Ok(Some(Real { is_negative: false, magnitude, end, is_cut_short: false }))
}

impl Real {
    fn ending_at(end: u32, magnitude: Magnitude, field: &Field) -> Self {
        Self { is_negative: false, magnitude, end, is_cut_short: end != field.consumed() }
    }

    /// To the nearest `F`, and in a tie to the even one.
    pub fn round<F: Float>(&self) -> Rounded {
        let parse = |text: String| {
            F::from_str_r(&text, Round::NearestTiesToEven).expect("the text is a number")
        };
        let bounded = |exponent: i64| exponent.clamp(-FARTHEST_EXPONENT, FARTHEST_EXPONENT);
        let magnitude = match &self.magnitude {
            Magnitude::Infinite => Status::OK.and(F::INFINITY),
            Magnitude::NotANumber => Status::OK.and(F::qnan(None)),
            Magnitude::Decimal { digits, exponent } => {
                let (kept, dropped) = shortened(digits);
                parse(format!("0{kept}e{}", bounded(exponent + dropped)))
            }
            Magnitude::Hexadecimal { digits, exponent } => {
                let (kept, dropped) = shortened(digits);
                parse(format!("0x0{kept}p{}", bounded(exponent + 4 * dropped)))
            }
        };
        let value = if self.is_negative { -magnitude.value } else { magnitude.value };
        Rounded {
            bytes: value.to_bits().to_le_bytes()[..F::BITS / 8].into(),
            is_out_of_range: magnitude.status.intersects(Status::OVERFLOW | Status::UNDERFLOW),
        }
    }
}

/// A bounded number of digits that round as these do, and how many fewer places they have.
fn shortened(digits: &str) -> (String, i64) {
    let digits = digits.trim_start_matches('0');
    let Some((kept, rest)) = digits.split_at_checked(DECIDING_DIGITS) else {
        return (digits.into(), 0);
    };
    // One more digit stands for all the rest.
    let last = if rest.bytes().all(|digit| digit == b'0') { '0' } else { '1' };
    (format!("{kept}{last}"), rest.len() as i64 - 1)
}
