//! What a comparison finds.

use crate::compile::{AllocatorFault, CannotRun, Cause, Optimum};
use crate::counts::Counts;
use crate::options::CalleeSaved;
use crate::scale::Scale;
use serde::Serialize;
use std::collections::BTreeSet;

/// The results of [`compare`](crate::compare()). It displays as a table.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Comparison {
    /// By program, then K, then allocator.
    pub rows: Vec<Row>,
    /// By K, then allocator.
    pub geometric_means: Vec<Mean>,
    /// What could not be compiled or run, and runs that disagree.
    pub errors: Vec<Failure>,
    #[serde(skip)]
    pub(crate) variants: Vec<Variant>,
}

/// The level and the convention, which a comparison may have several of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Variant {
    pub opt_level: Option<u8>,
    #[cfg_attr(test, ts(type = "number | 'auto' | null"))]
    pub callee_saved: Option<CalleeSaved>,
}

/// One run. Ratios are of allocator traffic plus one.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Row {
    /// The program's name.
    pub program: String,
    /// The allocator's name.
    pub allocator: String,
    /// The number of registers.
    pub k: usize,
    #[serde(flatten)]
    pub(crate) variant: Variant,
    /// The program's exit code, or 0 if it was not run.
    pub exit_code: i32,
    /// Whether the counts are by estimated frequency, and not of a run.
    pub estimated: bool,
    #[serde(rename = "why_estimated")]
    #[cfg_attr(test, ts(as = "Option<String>"))]
    pub(crate) scale: Scale,
    /// What it executed.
    #[serde(flatten)]
    pub counts: Counts,
    /// Against the best allocator on this program at this K.
    pub relative_to_best: f64,
    /// Against `optimal`, if that was run and there is no contradiction.
    pub relative_to_optimal: Option<f64>,
    /// In `optimal`'s own rows.
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    pub optimum: Option<Optimum>,
    /// Set if the rows of this program and K did not do the same work, or contradict `optimal`.
    pub contradiction: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub(crate) extensions: Option<BTreeSet<&'static str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub(crate) allocation_seconds: Option<f64>,
}

/// One allocator's ratios at one K, summed up. A mean can hide an outlier, or be made by one, so
/// three more figures stand beside it. They are against `optimal` if
/// [`relative_to_optimal`](Self::relative_to_optimal) is set, and else against the best.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Mean {
    /// The allocator's name.
    pub allocator: String,
    /// The number of registers.
    pub k: usize,
    #[serde(flatten)]
    pub(crate) variant: Variant,
    /// How many programs it ran.
    pub programs: usize,
    /// The programs that another allocator ran at this K, and this one did not. If there are any,
    /// its figures cannot be set against the other's.
    pub missing: Vec<String>,
    /// The geometric mean of [`Row::relative_to_best`].
    pub relative_to_best: f64,
    /// The geometric mean of [`Row::relative_to_optimal`], if every row has one.
    pub relative_to_optimal: Option<f64>,
    /// The median of the ratios.
    pub median: f64,
    /// The sum of the ratios' numerators, over that of their denominators.
    pub ratio_of_totals: f64,
    /// The highest of the ratios.
    pub worst: Worst,
    /// The sum over the programs.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub(crate) allocation_seconds: Option<f64>,
}

/// The program on which an allocator is furthest behind.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Worst {
    /// The program's name.
    pub program: String,
    /// The allocator's ratio on it.
    pub ratio: f64,
}

/// Something that went wrong with one program.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Failure {
    /// The program's name.
    pub program: String,
    /// `None` if every allocator failed alike.
    pub allocator: Option<String>,
    /// `None` if every K failed alike.
    pub k: Option<usize>,
    #[serde(flatten)]
    pub(crate) variant: Variant,
    /// Whose fault it is.
    pub kind: FailureKind,
    /// The function that the allocator failed on.
    pub function: Option<String>,
    /// What went wrong.
    pub message: String,
}

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum FailureKind {
    /// The program could not be read or compiled.
    Program,
    /// Its run ended in a trap.
    Trap,
    /// The allocator crashed, or its answer could not be read.
    Allocator,
    /// The allocator took too long.
    Timeout,
    /// The checker found the allocation wrong.
    Refused,
    /// The run computed something else than another did.
    Disagreement,
}

impl Failure {
    /// `kind` is for an error that does not say whose fault it is.
    pub(crate) fn new(program: &str, kind: FailureKind, error: &anyhow::Error) -> Self {
        let fault = error.downcast_ref::<AllocatorFault>();
        Self {
            program: program.into(),
            allocator: None,
            k: None,
            variant: Variant::default(),
            kind: match fault.map(|it| &it.cause) {
                Some(Cause::Failed) => FailureKind::Allocator,
                Some(Cause::TimedOut) => FailureKind::Timeout,
                Some(Cause::Refused(_)) => FailureKind::Refused,
                None if error.is::<CannotRun>() => FailureKind::Program,
                None => kind,
            },
            function: fault.map(|it| it.function.clone()),
            message: format!("{error:#}"),
        }
    }
}

impl Comparison {
    /// Of a program that could not even be loaded.
    pub(crate) fn of_failure(program: &str, error: &anyhow::Error) -> Self {
        Self { errors: vec![Failure::new(program, FailureKind::Program, error)], ..Self::default() }
    }

    /// Adds the results for one more level and convention. Their means stay apart.
    pub(crate) fn append(&mut self, variant: Variant, mut other: Self) {
        for mean in &mut other.geometric_means {
            mean.variant = variant;
        }
        for failure in other.errors.iter_mut().filter(|it| it.variant == Variant::default()) {
            failure.variant = variant;
        }
        self.variants.push(variant);
        self.rows.append(&mut other.rows);
        self.geometric_means.append(&mut other.geometric_means);
        self.errors.append(&mut other.errors);
    }
}
