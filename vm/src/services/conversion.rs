//! One `%` conversion of a `printf` or `scanf` format.

use super::MAX_QUEUE;
use crate::trap::Trap;

#[derive(Clone, Copy)]
pub(super) enum Amount {
    Absent,
    Fixed(u32),
    /// `*`, or `*2$` with its argument's number.
    Star(Option<usize>),
}

pub(super) struct Conversion<'a> {
    /// The number of its argument, counted from 0, if it gives one as in `%2$d`.
    pub number: Option<usize>,
    pub flags: &'a [u8],
    pub width: Amount,
    pub precision: Amount,
    /// Such as `l` or `hh`.
    pub size: &'a [u8],
    pub letter: u8,
}

impl<'a> Conversion<'a> {
    /// Takes a conversion from the front of `format`, which starts just after the `%`.
    pub fn take(format: &mut &'a [u8], flags: &[u8]) -> Result<Self, Trap> {
        let number = take_argument_number(format)?;
        let flags = take_while(format, |byte| flags.contains(&byte));
        let width = take_amount(format)?;
        let precision = match format.strip_prefix(b".") {
            None => Amount::Absent,
            Some(rest) => {
                *format = rest;
                match take_amount(format)? {
                    Amount::Absent => Amount::Fixed(0),
                    amount => amount,
                }
            }
        };
        let size = take_while(format, |byte| b"hlztjqL".contains(&byte));
        let unfinished = || Trap::Service("the format ends inside a conversion".into());
        let &letter = format.split_off_first().ok_or_else(unfinished)?;
        Ok(Self { number, flags, width, precision, size, letter })
    }

    pub fn has_flag(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    pub fn is_real(&self) -> bool {
        b"aefg".contains(&self.letter.to_ascii_lowercase())
    }

    /// Whether its text is of `wchar_t`s.
    pub fn is_wide(&self) -> bool {
        b"cs[".contains(&self.letter) && self.size == b"l"
    }

    /// The size of its integer.
    pub fn bytes(&self) -> usize {
        match self.size {
            b"hh" => 1,
            b"h" => 2,
            b"ll" | b"j" | b"q" | b"L" => 8,
            _ => 4,
        }
    }

    pub fn unknown(&self) -> Trap {
        Trap::Service(format!("unknown conversion `%{}`", self.letter.escape_ascii()))
    }
}

pub(super) fn take_while<'a>(text: &mut &'a [u8], wanted: impl Fn(u8) -> bool) -> &'a [u8] {
    let (taken, rest) = text.split_at(text.iter().take_while(|&&byte| wanted(byte)).count());
    *text = rest;
    taken
}

fn take_decimal(format: &mut &[u8]) -> Option<u32> {
    let digits = take_while(format, |byte| byte.is_ascii_digit());
    let mut number = 0u32;
    for digit in digits {
        number = number.saturating_mul(10).saturating_add((digit - b'0').into());
    }
    (!digits.is_empty()).then_some(number)
}

/// Takes digits only if a `$` follows them.
fn take_argument_number(format: &mut &[u8]) -> Result<Option<usize>, Trap> {
    let mut rest = *format;
    let (Some(number), Some(b'$')) = (take_decimal(&mut rest), rest.split_off_first()) else {
        return Ok(None);
    };
    *format = rest;
    match number as usize {
        number @ 1..=MAX_QUEUE => Ok(Some(number - 1)),
        _ => Err(Trap::Service(format!("an argument's number must be from 1 to {MAX_QUEUE}"))),
    }
}

fn take_amount(format: &mut &[u8]) -> Result<Amount, Trap> {
    if let Some(rest) = format.strip_prefix(b"*") {
        *format = rest;
        return take_argument_number(format).map(Amount::Star);
    }
    Ok(take_decimal(format).map_or(Amount::Absent, Amount::Fixed))
}
