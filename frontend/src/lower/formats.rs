//! Checks that a `printf` or `scanf` format is one that the machine's services handle.

use crate::diagnostics::{NO_64_BITS, NO_FLOATS};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Print,
    Scan,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Integer,
    Pointer,
}

/// The arguments that the format consumes, or why it is refused.
pub(super) fn arguments_of(format: &[u8], direction: Direction) -> Result<Vec<Wanted>, String> {
    let format = String::from_utf8_lossy(format);
    let (mut rest, mut wanted) = (&*format, Vec::new());
    while let Some((_, conversion)) = rest.split_once('%') {
        let mut stars = 0;
        let mut skip_amount = |text| skip_amount(text, &mut stars);
        rest = match direction {
            Direction::Print => {
                let after_width =
                    skip_amount(conversion.trim_start_matches(['-', '+', ' ', '#', '0']));
                after_width.strip_prefix('.').map_or(after_width, skip_amount)
            }
            Direction::Scan => {
                skip_amount(conversion).trim_start_matches(|it: char| it.is_ascii_digit())
            }
        };
        let (size, after_size) =
            rest.split_at(rest.find(|it| !"hlztjLq".contains(it)).unwrap_or(rest.len()));
        let letter = after_size.chars().next().ok_or("the format ends inside a conversion")?;
        rest = &after_size[letter.len_utf8()..];
        let argument = match (size, letter) {
            (_, 'a' | 'e' | 'f' | 'g' | 'A' | 'E' | 'F' | 'G') => return Err(NO_FLOATS.into()),
            ("ll" | "j" | "q" | "L", _) => return Err(NO_64_BITS.into()),
            ("", '%') => None,
            ("", 's') => Some(Wanted::Pointer),
            ("", 'c') | ("" | "h" | "hh" | "l" | "z" | "t", 'd' | 'i' | 'u' | 'o' | 'x' | 'X') => {
                Some(Wanted::Integer)
            }
            _ => return Err(format!("the conversion `%{size}{letter}` is not supported")),
        };
        match direction {
            Direction::Print => {
                wanted.extend(std::iter::repeat_n(Wanted::Integer, stars).chain(argument))
            }
            Direction::Scan => {
                wanted.extend(argument.filter(|_| stars == 0).map(|_| Wanted::Pointer))
            }
        }
    }
    Ok(wanted)
}

/// Skips a number or a `*`, and counts the latter.
fn skip_amount<'a>(text: &'a str, stars: &mut usize) -> &'a str {
    *stars += usize::from(text.starts_with('*'));
    text.strip_prefix('*')
        .unwrap_or_else(|| text.trim_start_matches(|it: char| it.is_ascii_digit()))
}
