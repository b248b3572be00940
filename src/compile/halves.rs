//! A 64-bit variable is two on the machine, `x$lo` and `x$hi`. People set and read it whole.

use anyhow::{Context, Result};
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
    result.with_context(|| format!("cannot set `{name}` to {value}"))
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
