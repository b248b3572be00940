//! What a comparison finds.

use crate::compile::Optimum;
use crate::counts::Counts;
use serde::Serialize;

/// The results of [`compare`](crate::compare()). It displays as a table.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// By program, then K, then allocator.
    pub rows: Vec<Row>,
    /// By K, then allocator.
    pub geometric_means: Vec<Mean>,
    /// What could not be compiled or run, and runs that disagree.
    pub errors: Vec<Failure>,
}

/// One run. Ratios are of allocator traffic plus one.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// The program's name.
    pub program: String,
    /// The allocator's name.
    pub allocator: String,
    /// The number of registers.
    pub k: usize,
    /// The program's exit code.
    pub exit_code: i32,
    /// What it executed.
    #[serde(flatten)]
    pub counts: Counts,
    /// Against the best allocator on this program at this K.
    pub relative_to_best: f64,
    /// Against `optimal`, if that was run.
    pub relative_to_optimal: Option<f64>,
    /// In `optimal`'s own rows.
    #[serde(flatten)]
    pub optimum: Option<Optimum>,
}

/// One allocator's ratios at one K, summed up. A mean can hide an outlier, or be made by one, so
/// three more figures stand beside it. They are against `optimal` if
/// [`relative_to_optimal`](Self::relative_to_optimal) is set, and else against the best.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mean {
    /// The allocator's name.
    pub allocator: String,
    /// The number of registers.
    pub k: usize,
    /// How many programs it ran.
    pub programs: usize,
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
}

/// The program on which an allocator is furthest behind.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Worst {
    /// The program's name.
    pub program: String,
    /// The allocator's ratio on it.
    pub ratio: f64,
}

/// Something that went wrong with one program.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Failure {
    /// The program's name.
    pub program: String,
    /// `None` if every allocator failed alike.
    pub allocator: Option<String>,
    /// `None` if every K failed alike.
    pub k: Option<usize>,
    /// What went wrong.
    pub message: String,
}

impl Comparison {
    /// Of a program that could not even be loaded.
    pub(crate) fn of_failure(program: String, error: &anyhow::Error) -> Self {
        let failure = Failure { program, allocator: None, k: None, message: format!("{error:#}") };
        Self { errors: vec![failure], ..Self::default() }
    }
}
