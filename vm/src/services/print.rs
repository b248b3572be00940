//! The formats of `printf`.

use super::arguments::Arguments;
use super::conversion::{Amount, Conversion, take_while};
use super::failure::Failure;
use super::print_real::{EXACT_DIGITS, digits_of};
use super::wide::{narrow, read_narrowed};
use crate::trap::Trap;

const FLAGS: &[u8] = b"-+ #0'";

/// A converted value, before it is padded to its width.
#[derive(Default)]
struct Field {
    prefix: String,
    zeros: usize,
    body: Vec<u8>,
    /// Whether the `0` flag applies to it.
    may_pad_with_zeros: bool,
}

impl Field {
    fn text(body: impl Into<Vec<u8>>) -> Self {
        Self { body: body.into(), ..Self::default() }
    }
}

/// It traps rather than make much more than `limit` bytes.
pub(super) fn print(
    mut format: &[u8],
    arguments: &mut Arguments,
    limit: u64,
) -> Result<Vec<u8>, Failure> {
    let numbering = Numbering::new(format, arguments.next)?;
    let mut text = Vec::new();
    loop {
        text.extend(take_while(&mut format, |byte| byte != b'%'));
        if format.split_off_first().is_none() {
            return Ok(text);
        }
        let spec = Conversion::take(&mut format, FLAGS)?;
        let width = amount(spec.width, &numbering, arguments)?.unwrap_or(0);
        // A negative precision is as none.
        let precision = amount(spec.precision, &numbering, arguments)?;
        let precision = precision.and_then(|it| usize::try_from(it).ok());
        let precision = precision.map(|it| without_excess(&spec, it));

        let least_digits = precision.filter(|_| spec.letter != b's').unwrap_or(0) as u64;
        if text.len() as u64 + width.unsigned_abs().max(least_digits) > limit {
            return Err(Trap::OutputLimit(limit).into());
        }
        numbering.select(spec.number, arguments);
        match spec.letter {
            b'%' => text.push(b'%'),
            b'n' => arguments.store(&(text.len() as u64).to_le_bytes()[..spec.bytes()])?,
            _ => pad(convert(&spec, precision, arguments)?, &spec, width, &mut text),
        }
    }
}

/// Where the arguments start, for a format that numbers them as in `%2$s %1$f`.
struct Numbering {
    /// The index of each one's first word.
    starts: Vec<u32>,
}

impl Numbering {
    fn new(mut format: &[u8], first_word: u32) -> Result<Self, Trap> {
        // Only its conversion tells how many words an argument has, so look at them all.
        let mut sizes = Vec::new();
        let mut note = |number: usize, words: u32| {
            sizes.resize(sizes.len().max(number + 1), 1);
            sizes[number] = words;
        };
        let may_have_numbers = format.contains(&b'$');
        while may_have_numbers && let Some(percent) = format.iter().position(|&it| it == b'%') {
            format = &format[percent + 1..];
            let spec = Conversion::take(&mut format, FLAGS)?;
            for amount in [spec.width, spec.precision] {
                if let Amount::Star(Some(number)) = amount {
                    note(number, 1);
                }
            }
            if let Some(number) = spec.number {
                let is_pair = spec.is_real() || spec.bytes() == 8 && spec.letter != b'n';
                note(number, if is_pair { 2 } else { 1 });
            }
        }

        // Each starts where the one before it ends.
        let (mut starts, mut next) = (Vec::new(), first_word);
        for words in sizes {
            starts.push(next);
            next += words;
        }
        Ok(Self { starts })
    }

    /// Makes the argument of this number the next one.
    fn select(&self, number: Option<usize>, arguments: &mut Arguments) {
        if let Some(number) = number {
            arguments.next = self.starts[number];
        }
    }
}

fn amount(
    amount: Amount,
    numbering: &Numbering,
    arguments: &mut Arguments,
) -> Result<Option<i64>, Trap> {
    Ok(match amount {
        Amount::Absent => None,
        Amount::Fixed(number) => Some(number.into()),
        Amount::Star(number) => {
            numbering.select(number, arguments);
            Some((arguments.word()? as i32).into())
        }
    })
}

/// `%g` drops trailing zeros, so past the exact digits its precision adds nothing.
fn without_excess(spec: &Conversion, precision: usize) -> usize {
    let drops_zeros = b"gG".contains(&spec.letter) && !spec.has_flag(b'#');
    if drops_zeros { precision.min(EXACT_DIGITS) } else { precision }
}

fn convert(
    spec: &Conversion,
    precision: Option<usize>,
    arguments: &mut Arguments,
) -> Result<Field, Failure> {
    Ok(match spec.letter {
        b'c' if spec.is_wide() => Field::text([narrow(arguments.word()?)?]),
        b'c' => Field::text([arguments.word()? as u8]),
        // Null pointers print as with glibc.
        b's' => match arguments.word()? {
            0 => Field::text(if precision.is_none_or(|most| most >= 6) { "(null)" } else { "" }),
            start if spec.is_wide() => {
                Field::text(read_narrowed(arguments.memory, start, precision)?)
            }
            start => Field::text(arguments.memory.read_string(start, precision)?),
        },
        b'p' => match arguments.word()? {
            0 => Field::text("(nil)"),
            address => Field::text(format!("{address:#x}")),
        },
        b'd' | b'i' | b'u' | b'o' | b'x' | b'X' => {
            let bits = if spec.bytes() == 8 { arguments.pair()? } else { arguments.word()?.into() };
            integer(spec, bits, precision)
        }
        _ if spec.is_real() => real(spec, arguments.real()?, precision),
        _ => return Err(spec.unknown().into()),
    })
}

/// A negative width aligns to the left.
fn pad(mut field: Field, spec: &Conversion, width: i64, text: &mut Vec<u8>) {
    let length = field.prefix.len() + field.zeros + field.body.len();
    let padding = (width.unsigned_abs() as usize).saturating_sub(length);
    let (mut before, mut after) = (0, 0);
    if width < 0 || spec.has_flag(b'-') {
        after = padding;
    } else if spec.has_flag(b'0') && field.may_pad_with_zeros {
        field.zeros += padding;
    } else {
        before = padding;
    }
    text.extend(std::iter::repeat_n(b' ', before));
    text.extend(field.prefix.bytes());
    text.extend(std::iter::repeat_n(b'0', field.zeros));
    text.extend(field.body);
    text.extend(std::iter::repeat_n(b' ', after));
}

fn sign(spec: &Conversion, is_negative: bool) -> &'static str {
    match is_negative {
        true => "-",
        false if spec.has_flag(b'+') => "+",
        false if spec.has_flag(b' ') => " ",
        false => "",
    }
}

fn integer(spec: &Conversion, bits: u64, precision: Option<usize>) -> Field {
    let unused = 64 - 8 * spec.bytes();
    let signed = ((bits << unused) as i64) >> unused;
    let is_signed = b"di".contains(&spec.letter);
    let magnitude = if is_signed { signed.unsigned_abs() } else { bits << unused >> unused };
    let digits = match spec.letter {
        _ if magnitude == 0 => String::new(),
        b'o' => format!("{magnitude:o}"),
        b'x' => format!("{magnitude:x}"),
        b'X' => format!("{magnitude:X}"),
        _ => magnitude.to_string(),
    };
    let prefix = match spec.letter {
        _ if is_signed => sign(spec, signed < 0),
        b'x' if spec.has_flag(b'#') && magnitude != 0 => "0x",
        b'X' if spec.has_flag(b'#') && magnitude != 0 => "0X",
        _ => "",
    };
    let least_zeros = usize::from(spec.letter == b'o' && spec.has_flag(b'#'));
    Field {
        prefix: prefix.into(),
        zeros: precision.unwrap_or(1).saturating_sub(digits.len()).max(least_zeros),
        body: digits.into_bytes(),
        may_pad_with_zeros: precision.is_none(),
    }
}

fn real(spec: &Conversion, value: f64, precision: Option<usize>) -> Field {
    let style = spec.letter.to_ascii_lowercase();
    let mut prefix = sign(spec, value.is_sign_negative()).to_string();
    if style == b'a' && value.is_finite() {
        prefix += "0x";
    }
    let mut body = digits_of(value.abs(), style, precision, spec.has_flag(b'#'));
    if spec.letter.is_ascii_uppercase() {
        prefix.make_ascii_uppercase();
        body.make_ascii_uppercase();
    }
    Field { prefix, zeros: 0, body: body.into_bytes(), may_pad_with_zeros: value.is_finite() }
}
