//! The formats of `printf`, without those for floating point.

use super::memory::Memory;
use anyhow::{Context, Result, bail, ensure};

/// A wider field than this is taken for a wrong argument.
const WIDEST: u32 = 1 << 20;

/// A service's arguments. Each has 64 bits, of which most use only the low word.
#[derive(Default)]
pub struct Arguments {
    last_first: Vec<u64>,
}

impl Arguments {
    pub fn prepend(&mut self, argument: u64) {
        self.last_first.push(argument);
    }

    fn next(&mut self) -> Result<u64> {
        self.last_first.pop().context("it prints with too few arguments")
    }

    pub fn word(&mut self) -> Result<u32> {
        Ok(self.next()? as u32)
    }
}

/// What follows a `%`.
struct Conversion {
    flags: Vec<u8>,
    width: usize,
    precision: Option<usize>,
    /// The size of an integer argument.
    bits: u32,
    letter: u8,
}

/// Takes a format and its values from the arguments, and gives the text.
pub fn format(arguments: &mut Arguments, memory: &Memory) -> Result<Vec<u8>> {
    let mut rest = memory.string(arguments.word()?, usize::MAX)?;
    let mut text = Vec::new();
    while let Some(&byte) = rest.split_off_first() {
        if byte != b'%' {
            text.push(byte);
            continue;
        }
        let conversion = Conversion::parse(&mut rest, arguments)?;
        let field = match conversion.letter {
            b'%' => vec![b'%'],
            b'c' => vec![arguments.word()? as u8],
            b's' => {
                let most = conversion.precision.unwrap_or(usize::MAX);
                memory.string(arguments.word()?, most)?.to_vec()
            }
            b'd' | b'i' | b'u' | b'o' | b'x' | b'X' => conversion.integer(arguments.next()?),
            letter => bail!("it prints with %{}, which the counter lacks", char::from(letter)),
        };
        text.extend(conversion.pad(field));
    }
    Ok(text)
}

impl Conversion {
    fn parse(rest: &mut &[u8], arguments: &mut Arguments) -> Result<Self> {
        let mut flags = take_any(rest, b"-+ #0").to_vec();

        // A negative width aligns to the left, and a negative precision is none.
        let width = take_number(rest, arguments)?;
        if width < 0 {
            flags.push(b'-');
        }
        let mut precision = None;
        if !take_any(rest, b".").is_empty() {
            precision = usize::try_from(take_number(rest, arguments)?).ok();
        }

        let bits = match take_any(rest, b"hljzt") {
            b"hh" => 8,
            b"h" => 16,
            b"ll" | b"j" => 64,
            _ => 32,
        };
        let letter = *rest.split_off_first().context("it prints with a format that ends in %")?;
        Ok(Self { flags, width: width.unsigned_abs() as usize, precision, bits, letter })
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    fn integer(&self, argument: u64) -> Vec<u8> {
        // Cut the argument to its size, and take it apart.
        let unused = 64 - self.bits;
        let unsigned = argument << unused >> unused;
        let signed = (argument << unused) as i64 >> unused;
        let (prefix, mut digits) = match self.letter {
            b'u' => ("", unsigned.to_string()),
            b'o' if self.has(b'#') && unsigned != 0 => ("", format!("0{unsigned:o}")),
            b'o' => ("", format!("{unsigned:o}")),
            b'x' | b'X' if self.has(b'#') && unsigned != 0 => ("0x", format!("{unsigned:x}")),
            b'x' | b'X' => ("", format!("{unsigned:x}")),
            _ if signed < 0 => ("-", signed.unsigned_abs().to_string()),
            _ if self.has(b'+') => ("+", signed.to_string()),
            _ if self.has(b' ') => (" ", signed.to_string()),
            _ => ("", signed.to_string()),
        };
        if unsigned == 0 && self.precision == Some(0) {
            digits.clear();
        }

        // Zeros go between the prefix and the digits.
        let least_digits = match self.precision {
            Some(precision) => precision,
            None if self.has(b'0') && !self.has(b'-') => self.width.saturating_sub(prefix.len()),
            None => 0,
        };
        let zeros = "0".repeat(least_digits.saturating_sub(digits.len()));
        let mut field = format!("{prefix}{zeros}{digits}");
        if self.letter == b'X' {
            field.make_ascii_uppercase();
        }
        field.into_bytes()
    }

    fn pad(&self, field: Vec<u8>) -> Vec<u8> {
        let spaces = vec![b' '; self.width.saturating_sub(field.len())];
        if self.has(b'-') { [field, spaces].concat() } else { [spaces, field].concat() }
    }
}

/// Takes bytes from the front for as long as they are among those wanted.
fn take_any<'a>(rest: &mut &'a [u8], wanted: &[u8]) -> &'a [u8] {
    let length = rest.iter().take_while(|byte| wanted.contains(byte)).count();
    let (taken, left) = rest.split_at(length);
    *rest = left;
    taken
}

/// Digits, or a `*` for the next argument. Nothing at all is 0.
fn take_number(rest: &mut &[u8], arguments: &mut Arguments) -> Result<i32> {
    let mut number = 0i32;
    if !take_any(rest, b"*").is_empty() {
        number = arguments.word()? as i32;
    }
    for digit in take_any(rest, b"0123456789") {
        number = number.saturating_mul(10).saturating_add((digit - b'0').into());
    }
    ensure!(number.unsigned_abs() <= WIDEST, "it prints a field of {number} characters");
    Ok(number)
}
