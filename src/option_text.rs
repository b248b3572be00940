//! Options as people type them, whether after a flag or in the explorer.

use crate::options::CalleeSaved;
use quadc_midend::passes::OptLevel;
use std::ops::RangeInclusive;

/// Such as `0,4,auto` or `0..3`.
pub fn conventions(text: &str) -> Result<Vec<CalleeSaved>, String> {
    let mut all = Vec::new();
    for part in text.split(',').map(str::trim) {
        match small_range(part) {
            _ if part == "auto" => all.push(CalleeSaved::Auto),
            Some(range) => all.extend(range.map(|count| CalleeSaved::Top(count.into()))),
            None => return Err("expected a number of registers, or `auto`".into()),
        }
    }
    Ok(all)
}

/// Such as `1,3` or `0..3`.
pub fn opt_levels(text: &str) -> Result<Vec<OptLevel>, String> {
    const LEVELS: [OptLevel; 4] = [OptLevel::O0, OptLevel::O1, OptLevel::O2, OptLevel::O3];
    let levels = |part| {
        let range = small_range(part)?;
        LEVELS.get((*range.start()).into()..=(*range.end()).into())
    };
    let parts: Option<Vec<&[OptLevel]>> = text.split(',').map(levels).collect();
    Ok(parts.ok_or("the levels are -O0 to -O3")?.concat())
}

/// The one value of a list.
fn only<T: Copy>(list: &[T]) -> Result<T, String> {
    if let [value] = *list { Ok(value) } else { Err("this takes one value, not a list".into()) }
}

pub fn opt_level(text: &str) -> Result<OptLevel, String> {
    only(&opt_levels(text)?)
}

pub fn convention(text: &str) -> Result<CalleeSaved, String> {
    only(&conventions(text)?)
}

/// One number, or two with `..` between them.
fn small_range(text: &str) -> Option<RangeInclusive<u8>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    Some(first.trim().parse().ok()?..=last.trim().parse().ok()?).filter(|range| !range.is_empty())
}

/// Such as `n=10` or `mask=0xff`.
pub fn assignment(text: &str) -> Result<(String, i64), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    let number = value
        .trim()
        .strip_prefix("0x")
        .map_or_else(|| value.trim().parse(), |hex| i64::from_str_radix(hex, 16));
    Ok((name.trim().into(), number.map_err(|_| format!("`{value}` is not an integer"))?))
}
