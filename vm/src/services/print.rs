//! `printf` for integers, characters and strings.

use super::Services;
use super::conversion::{Amount, Conversion, take_while};
use crate::instruction::Narrow;
use crate::memory::Memory;
use crate::trap::Trap;

/// A converted value, before it is padded to its width.
#[derive(Default)]
struct Field {
    prefix: &'static str,
    zeros: usize,
    body: Vec<u8>,
}

impl Services<'_> {
    /// Gives the number of bytes written.
    pub fn print(&mut self, mut format: &[u8], memory: &mut Memory) -> Result<u32, Trap> {
        let start = self.written;
        loop {
            self.put(take_while(&mut format, |byte| byte != b'%'))?;
            if format.split_off_first().is_none() {
                self.arguments.clear();
                return Ok((self.written - start) as u32);
            }
            self.print_conversion(&Conversion::take(&mut format, b"-+ #0")?, memory)?;
        }
    }

    fn print_conversion(&mut self, spec: &Conversion, memory: &mut Memory) -> Result<(), Trap> {
        let width = self.amount(spec.width)?.unwrap_or(0);
        let precision = self.amount(spec.precision)?.and_then(|it| usize::try_from(it).ok());
        let text = |body| Field { body, ..Field::default() };
        let mut field = match spec.letter {
            b'%' => return self.put(b"%"),
            b'c' => text(vec![self.argument()? as u8]),
            b's' => text(read_string(memory, self.argument()?, precision)?),
            b'd' | b'i' | b'u' | b'o' | b'x' | b'X' => integer(spec, self.argument()?, precision),
            _ => return Err(spec.unknown()),
        };

        let length = field.prefix.len() + field.zeros + field.body.len();
        let padding = (width.unsigned_abs() as usize).saturating_sub(length);
        let is_left_aligned = width < 0 || spec.flags.contains(&b'-');
        let pads_with_zeros =
            spec.flags.contains(&b'0') && precision.is_none() && !b"cs".contains(&spec.letter);
        match (is_left_aligned, pads_with_zeros) {
            (true, _) => {}
            (false, true) => field.zeros += padding,
            (false, false) => self.repeat(b' ', padding)?,
        }
        self.put(field.prefix.as_bytes())?;
        self.repeat(b'0', field.zeros)?;
        self.put(&field.body)?;
        self.repeat(b' ', if is_left_aligned { padding } else { 0 })
    }

    fn amount(&mut self, amount: Amount) -> Result<Option<i64>, Trap> {
        Ok(match amount {
            Amount::Absent => None,
            Amount::Fixed(number) => Some(number.into()),
            Amount::Star => Some((self.argument()? as i32).into()),
        })
    }

    fn repeat(&mut self, byte: u8, times: usize) -> Result<(), Trap> {
        for _ in 0..times {
            self.put(&[byte])?;
        }
        Ok(())
    }
}

fn read_string(memory: &mut Memory, start: u32, most: Option<usize>) -> Result<Vec<u8>, Trap> {
    let mut text = Vec::new();
    while most != Some(text.len()) {
        match memory.read_narrow(Narrow::Byte, start.wrapping_add(text.len() as u32))? {
            0 => break,
            byte => text.push(byte as u8),
        }
    }
    Ok(text)
}

fn integer(spec: &Conversion, word: u32, precision: Option<usize>) -> Field {
    let unused = 32 - spec.bits;
    let signed = ((word << unused) as i32) >> unused;
    let is_signed = b"di".contains(&spec.letter);
    let magnitude = if is_signed { signed.unsigned_abs() } else { word << unused >> unused };
    let digits = match spec.letter {
        _ if magnitude == 0 => String::new(),
        b'o' => format!("{magnitude:o}"),
        b'x' => format!("{magnitude:x}"),
        b'X' => format!("{magnitude:X}"),
        _ => magnitude.to_string(),
    };
    let has = |flag: u8| spec.flags.contains(&flag);
    let prefix = match spec.letter {
        _ if is_signed && signed < 0 => "-",
        _ if is_signed && has(b'+') => "+",
        _ if is_signed && has(b' ') => " ",
        b'x' if has(b'#') && magnitude != 0 => "0x",
        b'X' if has(b'#') && magnitude != 0 => "0X",
        _ => "",
    };
    let least_zeros = usize::from(spec.letter == b'o' && has(b'#'));
    let zeros = precision.unwrap_or(1).saturating_sub(digits.len()).max(least_zeros);
    Field { prefix, zeros, body: digits.into_bytes() }
}
