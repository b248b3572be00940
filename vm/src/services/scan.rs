//! The formats of `scanf`.

use super::END;
use super::arguments::Arguments;
use super::conversion::{Amount, Conversion};
use super::failure::Failure;
use super::field::{Field, Input, is_space};
use super::scan_real::read_real;
use super::wide::widen;
use crate::trap::Trap;
use rustc_apfloat::ieee::{Double, Single};

/// Gives the number of values assigned, or -1 if the input ended before the first.
pub(super) fn scan(
    mut input: Input,
    mut format: &[u8],
    arguments: &mut Arguments,
) -> Result<i32, Failure> {
    let first_pointer = arguments.next;
    let mut assigned = 0;
    while let Some(&byte) = format.split_off_first() {
        let mut field = input.field(arguments.memory);
        if is_space(byte) {
            field.skip_spaces()?;
            continue;
        }
        let spec = if byte == b'%' { Some(Conversion::take(&mut format, b"*'")?) } else { None };

        // Most conversions skip spaces, and all but `%n` then need some input.
        let letter = spec.as_ref().map(|spec| spec.letter);
        if letter.is_some_and(|letter| !b"c[n".contains(&letter)) {
            field.skip_spaces()?;
        }
        if letter != Some(b'n') && field.peek()?.is_none() {
            return Ok(if assigned == 0 { END } else { assigned });
        }

        // `%%`, and any other byte of the format, must be the next of the input.
        let Some(spec) = spec.filter(|spec| spec.letter != b'%') else {
            if field.take_if(|next| next == byte)?.is_none() {
                break;
            }
            continue;
        };
        let Some(bytes) = convert(field, &spec, &mut format)? else { break };
        if spec.has_flag(b'*') {
            continue;
        }
        let bytes = if spec.is_wide() { widen(&bytes)? } else { bytes };

        // Every argument is a pointer, of one word.
        if let Some(number) = spec.number {
            arguments.next = first_pointer + number as u32;
        }
        arguments.store(&bytes)?;
        if spec.letter != b'n' {
            assigned += 1;
        }
    }
    Ok(assigned)
}

/// The bytes to store, or `None` if the input does not match.
type Converted = Result<Option<Vec<u8>>, Failure>;

/// The members of a `%[` go on in the `format`.
fn convert(mut field: Field, spec: &Conversion, format: &mut &[u8]) -> Converted {
    match spec.width {
        Amount::Fixed(width @ 1..) => field.room = width,
        _ if spec.letter == b'c' => field.room = 1,
        _ => {}
    }
    match spec.letter {
        b'n' => Ok(Some(u64::from(field.consumed()).to_le_bytes()[..spec.bytes()].into())),
        b'c' => field.take_while(|_| true).map(Some),
        b's' => string(field, |byte| !is_space(byte)),
        b'[' => {
            let set = take_set(format)?;
            string(field, |byte| set[usize::from(byte)])
        }
        b'd' | b'u' => integer(field, spec, Some(10)),
        // This is how `printf` writes a null pointer.
        b'p' if field.peek()? == Some(b'(') => Ok(field.take_word(b"(nil)")?.then(|| vec![0; 4])),
        b'x' | b'X' | b'p' => integer(field, spec, Some(16)),
        b'o' => integer(field, spec, Some(8)),
        b'i' => integer(field, spec, None),
        _ if spec.is_real() => real(field, spec),
        _ => Err(spec.unknown().into()),
    }
}

fn string(mut field: Field, is_wanted: impl Fn(u8) -> bool) -> Converted {
    let mut text = field.take_while(is_wanted)?;
    if text.is_empty() {
        return Ok(None);
    }
    text.push(0);
    Ok(Some(text))
}

/// Without a radix, the number's prefix chooses one as in C.
fn integer(mut field: Field, spec: &Conversion, radix: Option<u32>) -> Converted {
    let is_negative = field.take_sign()?;
    let has_zero = field.take_word(b"0")?;
    let radix = match radix {
        None | Some(16) if has_zero && field.take_word(b"x")? => 16,
        None if has_zero => 8,
        _ => radix.unwrap_or(10),
    };
    let digits = field.take_digits(radix)?;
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

fn real(mut field: Field, spec: &Conversion) -> Converted {
    let Some(real) = read_real(&mut field)? else { return Ok(None) };
    // What has been read cannot be given back, so `infin` is no match, though `inf` would be.
    if real.is_cut_short {
        return Ok(None);
    }
    // A `long double` is a `double`.
    let is_double = matches!(spec.size, b"l" | b"L");
    let rounded = if is_double { real.round::<Double>() } else { real.round::<Single>() };
    Ok(Some(rounded.bytes))
}

/// Takes the rest of a `%[`, and says for each byte whether it is in the set.
fn take_set(format: &mut &[u8]) -> Result<[bool; 256], Trap> {
    let is_negated = format.starts_with(b"^");
    let rest = &format[usize::from(is_negated)..];
    // A `]` at the very start is a member.
    let end = rest.iter().skip(1).position(|&byte| byte == b']').map(|index| index + 1);
    let end = end.ok_or_else(|| Trap::Service("the format has a `%[` without its `]`".into()))?;
    *format = &rest[end + 1..];

    // A `-` between two bytes that are in order stands for all from the one to the other.
    let members = &rest[..end];
    let mut set = [is_negated; 256];
    for (index, &member) in members.iter().enumerate() {
        let range = match members[index.saturating_sub(1)..] {
            [first, b'-', last, ..] if index > 0 && first <= last => first..=last,
            _ => member..=member,
        };
        for byte in range {
            set[usize::from(byte)] = !is_negated;
        }
    }
    Ok(set)
}
