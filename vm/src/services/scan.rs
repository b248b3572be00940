//! `scanf` for integers, characters and strings.

use super::Services;
use super::conversion::{Amount, Conversion};
use crate::instruction::Narrow;
use crate::memory::Memory;
use crate::trap::Trap;

fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0b
}

impl Services<'_> {
    /// Gives the number of values assigned, or -1 if the input ended before the first.
    pub fn scan(&mut self, mut format: &[u8], memory: &mut Memory) -> Result<i32, Trap> {
        let mut assigned = 0;
        while let Some(&byte) = format.split_off_first() {
            if is_space(byte) {
                self.skip_spaces()?;
                continue;
            }
            let spec = (byte == b'%').then(|| Conversion::take(&mut format, b"*")).transpose()?;
            if spec.as_ref().is_some_and(|spec| spec.letter != b'c') {
                self.skip_spaces()?;
            }
            if self.peek()?.is_none() && assigned == 0 {
                assigned = -1;
                break;
            }
            let Some(spec) = spec.filter(|spec| spec.letter != b'%') else {
                if self.take_if(|next| next == byte)?.is_none() {
                    break;
                }
                continue;
            };
            let Some(bytes) = self.scan_field(&spec)? else { break };
            if spec.flags.is_empty() {
                let start = self.argument()?;
                for (offset, &byte) in (0..).zip(&bytes) {
                    memory.write_narrow(Narrow::Byte, start.wrapping_add(offset), byte.into())?;
                }
                assigned += 1;
            }
        }
        self.arguments.clear();
        Ok(assigned)
    }

    fn skip_spaces(&mut self) -> Result<(), Trap> {
        while self.take_if(is_space)?.is_some() {}
        Ok(())
    }

    /// The bytes to store, or `None` if the input does not match.
    fn scan_field(&mut self, spec: &Conversion) -> Result<Option<Vec<u8>>, Trap> {
        let width = match spec.width {
            Amount::Fixed(width) => width,
            _ if spec.letter == b'c' => 1,
            _ => u32::MAX,
        };
        let radix = match spec.letter {
            b'c' | b's' => return self.scan_text(width, spec.letter == b's'),
            b'd' | b'u' => Some(10),
            b'x' | b'X' => Some(16),
            b'o' => Some(8),
            b'i' => None,
            _ => return Err(spec.unknown()),
        };
        let number = self.scan_integer(width, radix)?.map(|number| match spec.letter {
            b'd' | b'i' => number.clamp(i32::MIN.into(), i32::MAX.into()) as u32,
            _ if number.abs() > u32::MAX.into() => u32::MAX,
            _ => number as u32,
        });
        Ok(number.map(|number| number.to_le_bytes()[..spec.bits as usize / 8].to_vec()))
    }

    fn scan_text(&mut self, width: u32, is_word: bool) -> Result<Option<Vec<u8>>, Trap> {
        let mut text = Vec::new();
        while text.len() < width as usize
            && let Some(byte) = self.take_if(|byte| !is_word || !is_space(byte))?
        {
            text.push(byte);
        }
        if text.is_empty() {
            return Ok(None);
        }
        if is_word {
            text.push(0);
        }
        Ok(Some(text))
    }

    /// Without a radix, the number's prefix chooses one as in C.
    fn scan_integer(&mut self, mut width: u32, radix: Option<u32>) -> Result<Option<i64>, Trap> {
        let mut take = |wanted: &dyn Fn(u8) -> bool| -> Result<Option<u8>, Trap> {
            let byte = if width > 0 { self.take_if(wanted)? } else { None };
            width -= u32::from(byte.is_some());
            Ok(byte)
        };
        let sign = if take(&|byte| b"+-".contains(&byte))? == Some(b'-') { -1 } else { 1 };
        let mut number = take(&|byte| byte == b'0')?.map(|_| 0i64);
        let may_be_hex = number.is_some() && matches!(radix, None | Some(16));
        let radix = if may_be_hex && take(&|byte| b"xX".contains(&byte))?.is_some() {
            16
        } else {
            radix.unwrap_or(if number.is_some() { 8 } else { 10 })
        };
        let digit_of = |byte: u8| char::from(byte).to_digit(radix);
        while let Some(digit) = take(&|byte| digit_of(byte).is_some())?.and_then(digit_of) {
            let shifted = number.unwrap_or(0).saturating_mul(radix.into());
            number = Some(shifted.saturating_add(digit.into()));
        }
        Ok(number.map(|number| sign * number))
    }
}
