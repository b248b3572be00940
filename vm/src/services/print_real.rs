//! The digits that `printf` gives a floating-point number. They are exact, and ties go to even.

/// No `double` has a digit other than 0 this far after its point.
pub(super) const EXACT_DIGITS: usize = 1100;
const FRACTION_BITS: usize = 52;

/// A number as `whole.fraction`, and then its exponent with the letter.
struct Digits {
    whole: String,
    fraction: String,
    exponent: String,
}

/// `style` is `a`, `e`, `f` or `g`. `is_alternate` is the `#` flag.
pub(super) fn digits_of(
    magnitude: f64,
    style: u8,
    precision: Option<usize>,
    is_alternate: bool,
) -> String {
    if !magnitude.is_finite() {
        return if magnitude.is_nan() { "nan" } else { "inf" }.into();
    }
    let Digits { whole, fraction, exponent } = match style {
        b'a' => hexadecimal(magnitude, precision),
        b'e' => scientific(magnitude, precision.unwrap_or(6)).0,
        b'f' => fixed(magnitude, precision.unwrap_or(6)),
        _ => general(magnitude, precision.unwrap_or(6).max(1), is_alternate),
    };
    let point = if fraction.is_empty() && !is_alternate { "" } else { "." };
    format!("{whole}{point}{fraction}{exponent}")
}

/// Parts a text at its point, and fills the fraction up to so many places.
fn split(text: &str, places: usize, exponent: String) -> Digits {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let fraction = fraction.to_string() + &"0".repeat(places - fraction.len());
    Digits { whole: whole.into(), fraction, exponent }
}

fn fixed(magnitude: f64, places: usize) -> Digits {
    split(&format!("{magnitude:.*}", places.min(EXACT_DIGITS)), places, String::new())
}

/// Also gives the power of ten.
fn scientific(magnitude: f64, places: usize) -> (Digits, i64) {
    let text = format!("{magnitude:.*e}", places.min(EXACT_DIGITS));
    let (mantissa, power) = text.split_once('e').expect("this format has an exponent");
    let power: i64 = power.parse().expect("an exponent is a number");
    (split(mantissa, places, format!("e{power:+03}")), power)
}

/// `%g` has so many significant digits, in the style that suits the power of ten.
fn general(magnitude: f64, significant: usize, keeps_zeros: bool) -> Digits {
    let (mut digits, power) = scientific(magnitude, significant - 1);
    if (-4..significant as i64).contains(&power) {
        digits = fixed(magnitude, (significant as i64 - 1 - power) as usize);
    }
    if !keeps_zeros {
        digits.fraction.truncate(digits.fraction.trim_end_matches('0').len());
    }
    digits
}

fn hexadecimal(magnitude: f64, places: Option<usize>) -> Digits {
    let (biased, fraction) =
        (magnitude.to_bits() >> FRACTION_BITS, magnitude.to_bits() % (1 << FRACTION_BITS));
    let mut mantissa = u64::from(biased > 0) << FRACTION_BITS | fraction;
    let power = if mantissa == 0 { 0 } else { biased.max(1) as i64 - 1023 };

    // Round away the bits that there is no place for.
    let dropped =
        FRACTION_BITS.saturating_sub(places.map_or(FRACTION_BITS, |it| it.saturating_mul(4)));
    if dropped > 0 {
        let is_odd = mantissa >> dropped & 1;
        mantissa = (mantissa + (1 << (dropped - 1)) - 1 + is_odd) >> dropped << dropped;
    }
    let fraction = format!("{:013x}", mantissa % (1 << FRACTION_BITS));
    let fraction = fraction.trim_end_matches('0');
    let text = format!("{}.{fraction}", mantissa >> FRACTION_BITS);
    split(&text, places.unwrap_or(fraction.len()), format!("p{power:+}"))
}
