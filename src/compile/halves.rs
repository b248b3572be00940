//! A 64-bit variable is two on the machine, `x$lo` and `x$hi`. People set and read it whole.

use crate::suggest::did_you_mean;
use anyhow::{Result, bail};
use quadc_vm::{Program, SetError};
use std::collections::BTreeMap;

const LOW: &str = "$lo";
const HIGH: &str = "$hi";

pub(super) fn set(code: &mut Program, name: &str, value: i64) -> Result<()> {
    let mut result = code.set(name, value);
    if matches!(result, Err(SetError::UnknownName)) {
        result = code
            .set(&format!("{name}{LOW}"), (value as u32).into())
            .and_then(|()| code.set(&format!("{name}{HIGH}"), value >> 32));
    }
    let Err(error) = result else { return Ok(()) };
    let hint =
        if matches!(error, SetError::UnknownName) { hint(code, name) } else { String::new() };
    bail!("cannot set `{name}` to {value}: {error}{hint}")
}

/// The nearest name that can be set, or else some of those.
fn hint(code: &Program, typed: &str) -> String {
    const MOST_LISTED: usize = 12;
    let parameters = code.entry.iter().flat_map(|entry| &entry.arguments).map(|it| &*it.name);
    let scalars = code.data.values().filter(|it| it.array_words.is_none() && !it.is_constant);
    let names = parameters.chain(scalars.map(|it| &*it.name)).filter(|name| !name.ends_with(HIGH));
    let names: Vec<&str> = names.map(|name| name.trim_end_matches(LOW)).collect();
    match did_you_mean(typed, names.iter().copied()) {
        none if none.is_empty() && (1..=MOST_LISTED).contains(&names.len()) => {
            format!("; it has {}", names.join(", "))
        }
        suggestion => suggestion,
    }
}

/// An `unsigned long long` that an `i64` cannot hold stays in its halves.
pub(super) fn join(mut values: BTreeMap<String, i64>) -> BTreeMap<String, i64> {
    let names: Vec<String> =
        values.keys().filter_map(|it| it.strip_suffix(LOW)).map(Into::into).collect();
    for name in names {
        let (low, high) = (format!("{name}{LOW}"), format!("{name}{HIGH}"));
        let whole =
            values.get(&high).and_then(|high| high.checked_mul(1 << 32)?.checked_add(values[&low]));
        if let Some(whole) = whole.filter(|_| !values.contains_key(&name)) {
            values.remove(&low);
            values.remove(&high);
            values.insert(name, whole);
        }
    }
    values
}
