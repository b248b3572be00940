//! The values that flags take.

use crate::Registry;
use quadc_midend::passes::OptLevel;
use quadc_midend::regalloc::Convention;
use std::time::Duration;

pub const EXTERNAL_PREFIX: &str = "exec:";

/// A flag's values, which may come in several lists.
#[derive(Clone)]
pub struct List<T>(Vec<T>);

/// In order, without repeats.
pub fn flatten<T: Clone + PartialEq>(lists: &[List<T>]) -> Vec<T> {
    let mut all = Vec::new();
    for item in lists.iter().flat_map(|list| &list.0) {
        if !all.contains(item) {
            all.push(item.clone());
        }
    }
    all
}

pub fn k(text: &str) -> Result<usize, String> {
    let k = text.trim().parse().map_err(|_| format!("`{text}` is not a number of registers"))?;
    Convention::new(k, 0).map(Convention::k).map_err(|error| error.to_string())
}

/// Such as `3,4,8` or `2..16`, which includes 16.
pub fn ks(text: &str) -> Result<List<usize>, String> {
    let range = |part: &str| {
        let (first, last) = part.split_once("..").unwrap_or((part, part));
        let range = k(first)?..=k(last.trim_start_matches('='))?;
        if range.is_empty() { Err(format!("the range `{part}` is empty")) } else { Ok(range) }
    };
    let ranges: Vec<_> = text.split(',').map(range).collect::<Result<_, _>>()?;
    Ok(List(ranges.into_iter().flatten().collect()))
}

pub fn allocator(name: &str) -> Result<String, String> {
    if !name.starts_with(EXTERNAL_PREFIX) {
        Registry::new()
            .get(name)
            .map_err(|error| format!("{error}, and {EXTERNAL_PREFIX}COMMAND"))?;
    }
    Ok(name.into())
}

/// Separated by commas, but for those that a command has in quotes.
pub fn allocators(text: &str) -> Result<List<String>, String> {
    let mut open_quote = None;
    let is_separator = |character| {
        if open_quote.map_or(matches!(character, '"' | '\''), |quote| quote == character) {
            open_quote = open_quote.xor(Some(character));
        }
        character == ',' && open_quote.is_none()
    };
    text.split(is_separator).map(|name| allocator(name.trim())).collect::<Result<_, _>>().map(List)
}

#[derive(Clone, Copy, PartialEq)]
pub enum CalleeSaved {
    Auto,
    Top(usize),
}

pub fn callee_saved(text: &str) -> Result<CalleeSaved, String> {
    if text == "auto" {
        return Ok(CalleeSaved::Auto);
    }
    text.parse()
        .map(CalleeSaved::Top)
        .map_err(|_| "expected a number of registers, or `auto`".into())
}

pub fn opt_level(text: &str) -> Result<OptLevel, String> {
    match text {
        "0" => Ok(OptLevel::O0),
        "1" => Ok(OptLevel::O1),
        "2" => Ok(OptLevel::O2),
        "3" => Ok(OptLevel::O3),
        _ => Err("the levels are -O0 to -O3".into()),
    }
}

pub fn assignment(text: &str) -> Result<(String, i64), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    let number = value
        .trim()
        .strip_prefix("0x")
        .map_or_else(|| value.trim().parse(), |hex| i64::from_str_radix(hex, 16));
    Ok((name.trim().into(), number.map_err(|_| format!("`{value}` is not an integer"))?))
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| format!("`{text}` is not a number of seconds"))
}

pub fn percentage(text: &str) -> Result<f64, String> {
    let number = text
        .trim_end_matches('%')
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && *number >= 0.0);
    number.ok_or_else(|| format!("`{text}` is not a percentage"))
}
