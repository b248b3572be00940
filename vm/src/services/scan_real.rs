//! Reads a floating-point number, for `scanf` and so for `strtod`.

use super::scan::Field;
use crate::trap::Trap;

/// A number, rounded once to each size.
#[derive(Clone, Copy)]
pub(super) struct Real {
    pub single: f32,
    pub double: f64,
}

impl From<f64> for Real {
    fn from(double: f64) -> Self {
        Self { single: double as f32, double }
    }
}

impl Field<'_, '_> {
    /// Takes the longest text that is a number.
    pub(super) fn real(&mut self) -> Result<Option<Real>, Trap> {
        let is_negative = self.take_sign()?;
        let magnitude = if self.take_word(b"infinity")? || self.take_word(b"inf")? {
            Some(f64::INFINITY.into())
        } else if self.take_word(b"nan")? {
            Some(f64::NAN.abs().into())
        } else {
            self.hexadecimal()?.map_or_else(|| self.decimal(), |value| Ok(Some(value.into())))?
        };
        let negated = |it: Real| Real { single: -it.single, double: -it.double };
        Ok(if is_negative { magnitude.map(negated) } else { magnitude })
    }

    fn decimal(&mut self) -> Result<Option<Real>, Trap> {
        let Some((whole, fraction)) = self.mantissa(10)? else { return Ok(None) };
        let text = format!("0{whole}.{fraction}e{}", self.exponent(b"e")?);
        Ok(text.parse().ok().zip(text.parse().ok()).map(|(single, double)| Real { single, double }))
    }

    fn hexadecimal(&mut self) -> Result<Option<f64>, Trap> {
        let start = self.taken.len();
        let parts = if self.take_word(b"0x")? { self.mantissa(16)? } else { None };
        let Some((whole, fraction)) = parts else {
            self.back_to(start);
            return Ok(None);
        };
        // Digits that do not fit only matter for whether they are all zero.
        let (mut mantissa, mut power) = (0u64, self.exponent(b"p")? - 4 * fraction.len() as i64);
        for digit in whole.chars().chain(fraction.chars()).filter_map(|it| it.to_digit(16)) {
            if mantissa >> 60 == 0 {
                mantissa = mantissa << 4 | u64::from(digit);
            } else {
                mantissa |= u64::from(digit != 0);
                power += 4;
            }
        }
        Ok(Some(libm::scalbn(mantissa as f64, power.clamp(-9999, 9999) as i32)))
    }

    /// The digits before and after the point, if there are any.
    fn mantissa(&mut self, radix: u32) -> Result<Option<(String, String)>, Trap> {
        let whole = self.take_digits(radix)?;
        let fraction = if self.take_word(b".")? { self.take_digits(radix)? } else { String::new() };
        Ok((whole.len() + fraction.len() > 0).then_some((whole, fraction)))
    }

    /// 0 if there is none.
    fn exponent(&mut self, letter: &[u8]) -> Result<i64, Trap> {
        let start = self.taken.len();
        if !self.take_word(letter)? {
            return Ok(0);
        }
        let (is_negative, digits) = (self.take_sign()?, self.take_digits(10)?);
        if digits.is_empty() {
            self.back_to(start);
            return Ok(0);
        }
        let size = i64::from(digits.parse().unwrap_or(i32::MAX));
        Ok(if is_negative { -size } else { size })
    }
}
