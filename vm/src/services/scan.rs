//! The formats of `scanf`.

use super::END;
use super::arguments::Arguments;
use super::conversion::{Amount, Conversion};
use crate::trap::Trap;
use std::collections::VecDeque;

/// A stream, or the string of `sscanf`.
pub(super) trait Source {
    fn next(&mut self) -> Result<Option<u8>, Trap>;
    fn put_back(&mut self, byte: u8);
}

impl Source for VecDeque<u8> {
    fn next(&mut self) -> Result<Option<u8>, Trap> {
        Ok(self.pop_front())
    }

    fn put_back(&mut self, byte: u8) {
        self.push_front(byte);
    }
}

fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0b
}

/// Gives the number of values assigned, or -1 if the input ended before the first.
pub(super) fn scan(
    source: &mut dyn Source,
    mut format: &[u8],
    arguments: &mut Arguments,
) -> Result<i32, Trap> {
    let (mut input, mut assigned) = (Input { source, consumed: 0 }, 0);
    while let Some(&byte) = format.split_off_first() {
        if is_space(byte) {
            input.skip_spaces()?;
            continue;
        }
        let spec = (byte == b'%').then(|| Conversion::take(&mut format, b"*")).transpose()?;
        match &spec {
            Some(spec) if spec.letter == b'n' => {
                if !spec.has_flag(b'*') {
                    arguments.store(&input.consumed.to_le_bytes()[..spec.bytes()])?;
                }
                continue;
            }
            Some(spec) if !b"c[".contains(&spec.letter) => input.skip_spaces()?,
            _ => {}
        }
        if assigned == 0 && input.is_finished()? {
            return Ok(END);
        }

        // Any other byte of the format must be the next of the input.
        let Some(spec) = spec.filter(|spec| spec.letter != b'%') else {
            if input.take_if(|next| next == byte)?.is_none() {
                break;
            }
            continue;
        };
        let Some(bytes) = Field::new(&mut input, &spec).convert(&spec, &mut format)? else { break };
        if !spec.has_flag(b'*') {
            arguments.store(&bytes)?;
            assigned += 1;
        }
    }
    Ok(assigned)
}

struct Input<'a> {
    source: &'a mut dyn Source,
    consumed: u64,
}

impl Input<'_> {
    fn take_if(&mut self, is_wanted: impl FnOnce(u8) -> bool) -> Result<Option<u8>, Trap> {
        let Some(byte) = self.source.next()? else { return Ok(None) };
        if !is_wanted(byte) {
            self.source.put_back(byte);
            return Ok(None);
        }
        self.consumed += 1;
        Ok(Some(byte))
    }

    fn is_finished(&mut self) -> Result<bool, Trap> {
        Ok(self.source.next()?.inspect(|&byte| self.source.put_back(byte)).is_none())
    }

    fn skip_spaces(&mut self) -> Result<(), Trap> {
        while self.take_if(is_space)?.is_some() {}
        Ok(())
    }
}

/// The input of one conversion, which may have a greatest width.
pub(super) struct Field<'i, 'a> {
    input: &'i mut Input<'a>,
    width: usize,
    pub taken: Vec<u8>,
}

impl<'i, 'a> Field<'i, 'a> {
    fn new(input: &'i mut Input<'a>, spec: &Conversion) -> Self {
        let width = match spec.width {
            Amount::Fixed(width) => width as usize,
            _ if spec.letter == b'c' => 1,
            _ => usize::MAX,
        };
        Self { input, width, taken: Vec::new() }
    }

    /// The bytes to store, or `None` if the input does not match. A set goes on in the `format`.
    fn convert(mut self, spec: &Conversion, format: &mut &[u8]) -> Result<Option<Vec<u8>>, Trap> {
        let with_null = |text: Vec<u8>| [text, vec![0]].concat();
        Ok(match spec.letter {
            b'c' => self.text(|_| true)?,
            b's' => self.text(|byte| !is_space(byte))?.map(with_null),
            b'[' => {
                let set = take_set(format)?;
                self.text(|byte| set[usize::from(byte)])?.map(with_null)
            }
            b'd' | b'u' => self.integer(spec, Some(10))?,
            b'x' | b'X' | b'p' => self.integer(spec, Some(16))?,
            b'o' => self.integer(spec, Some(8))?,
            b'i' => self.integer(spec, None)?,
            _ if spec.is_real() && spec.size == b"l" => {
                self.real()?.map(|it| it.double.to_le_bytes().into())
            }
            _ if spec.is_real() => self.real()?.map(|it| it.single.to_le_bytes().into()),
            _ => return Err(spec.unknown()),
        })
    }

    fn take_if(&mut self, is_wanted: impl FnOnce(u8) -> bool) -> Result<Option<u8>, Trap> {
        let byte =
            if self.taken.len() < self.width { self.input.take_if(is_wanted)? } else { None };
        self.taken.extend(byte);
        Ok(byte)
    }

    /// Gives back all but the first so many bytes.
    pub fn back_to(&mut self, length: usize) {
        for byte in self.taken.drain(length..).rev() {
            self.input.source.put_back(byte);
            self.input.consumed -= 1;
        }
    }

    /// Takes all of the word, in either case, or nothing.
    pub fn take_word(&mut self, word: &[u8]) -> Result<bool, Trap> {
        let start = self.taken.len();
        for letter in word {
            if self.take_if(|byte| byte.eq_ignore_ascii_case(letter))?.is_none() {
                self.back_to(start);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Says whether it is a minus.
    pub fn take_sign(&mut self) -> Result<bool, Trap> {
        Ok(self.take_if(|byte| b"+-".contains(&byte))? == Some(b'-'))
    }

    pub fn take_digits(&mut self, radix: u32) -> Result<String, Trap> {
        let mut digits = String::new();
        while let Some(digit) = self.take_if(|byte| char::from(byte).is_digit(radix))? {
            digits.push(digit.into());
        }
        Ok(digits)
    }

    fn text(mut self, is_wanted: impl Fn(u8) -> bool) -> Result<Option<Vec<u8>>, Trap> {
        while self.take_if(&is_wanted)?.is_some() {}
        Ok((!self.taken.is_empty()).then_some(self.taken))
    }

    /// Without a radix, the number's prefix chooses one as in C.
    fn integer(&mut self, spec: &Conversion, radix: Option<u32>) -> Result<Option<Vec<u8>>, Trap> {
        let is_negative = self.take_sign()?;
        let has_zero = self.take_word(b"0")?;
        let radix = match radix {
            None | Some(16) if has_zero && self.take_word(b"x")? => 16,
            None if has_zero => 8,
            _ => radix.unwrap_or(10),
        };
        let digits = self.take_digits(radix)?;
        if digits.is_empty() && !has_zero {
            return Ok(None);
        }

        // As with glibc, a number that is too large stops at the end of `long` or `long long`.
        let magnitude = i128::from_str_radix(&format!("0{digits}"), radix).unwrap_or(i128::MAX);
        let number = if is_negative { -magnitude } else { magnitude };
        let half = 1i128 << (8 * spec.bytes().max(4) - 1);
        let number = match spec.letter {
            b'd' | b'i' => number.clamp(-half, half - 1),
            _ if magnitude >= 2 * half => -1,
            _ => number,
        };
        Ok(Some(number.to_le_bytes()[..spec.bytes()].into()))
    }
}

/// Takes the rest of a `%[`, and says for each byte whether it is in the set.
fn take_set(format: &mut &[u8]) -> Result<[bool; 256], Trap> {
    let is_negated = format.starts_with(b"^");
    let rest = &format[usize::from(is_negated)..];
    // A `]` at the very start is a member.
    let end = rest.iter().skip(1).position(|&byte| byte == b']').map(|index| index + 1);
    let end = end.ok_or_else(|| Trap::Service("the format has a `%[` without its `]`".into()))?;
    *format = &rest[end + 1..];

    let (mut members, mut set) = (&rest[..end], [is_negated; 256]);
    loop {
        let (range, length) = match *members {
            [] => return Ok(set),
            [first, b'-', last, ..] if first <= last => (first..=last, 3),
            [only, ..] => (only..=only, 1),
        };
        for byte in range {
            set[usize::from(byte)] = !is_negated;
        }
        members = &members[length..];
    }
}
