//! One `%` conversion of a `printf` or `scanf` format.

use crate::trap::Trap;

#[derive(Clone, Copy)]
pub(super) enum Amount {
    Absent,
    Fixed(u32),
    Star,
}

pub(super) struct Conversion<'a> {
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
        let flags = take_while(format, |byte| flags.contains(&byte));
        let width = take_amount(format);
        let precision = match format.strip_prefix(b".") {
            None => Amount::Absent,
            Some(rest) => {
                *format = rest;
                match take_amount(format) {
                    Amount::Absent => Amount::Fixed(0),
                    amount => amount,
                }
            }
        };
        let size = take_while(format, |byte| b"hlztjqL".contains(&byte));
        let unfinished = || Trap::Service("the format ends inside a conversion".into());
        let &letter = format.split_off_first().ok_or_else(unfinished)?;
        let conversion = Self { flags, width, precision, size, letter };
        if conversion.is_real() && size == b"L" {
            return Err(Trap::Service("`long double` is not supported".into()));
        }
        if b"cs[".contains(&letter) && size == b"l" {
            return Err(Trap::Service("wide characters are not supported".into()));
        }
        Ok(conversion)
    }

    pub fn has_flag(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    pub fn is_real(&self) -> bool {
        b"aefg".contains(&self.letter.to_ascii_lowercase())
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

fn take_amount(format: &mut &[u8]) -> Amount {
    if let Some(rest) = format.strip_prefix(b"*") {
        *format = rest;
        return Amount::Star;
    }
    match take_while(format, |byte| byte.is_ascii_digit()) {
        [] => Amount::Absent,
        digits => Amount::Fixed(digits.iter().fold(0u32, |number, digit| {
            number.saturating_mul(10).saturating_add((digit - b'0').into())
        })),
    }
}
