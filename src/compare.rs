//! Every allocator on every program, at every K.

use crate::compile::{Build, Optimum, Target};
use crate::counts::Counts;
use crate::profile::{Profile, profile};
use crate::program::Program;
use crate::run::Outcome;
use anyhow::{Result, anyhow};
use quadc_backend::Mode;
use quadc_midend::regalloc::Allocator;
use quadc_midend::tac::FuncId;
use rayon::prelude::*;
use serde::Serialize;
use std::sync::Arc;

/// The results of [`compare`]. It displays as a table.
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

/// The geometric means of one allocator's ratios at one K.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mean {
    /// The allocator's name.
    pub allocator: String,
    /// The number of registers.
    pub k: usize,
    /// How many programs it ran.
    pub programs: usize,
    /// The mean of [`Row::relative_to_best`].
    pub relative_to_best: f64,
    /// The mean of [`Row::relative_to_optimal`], if every row has one.
    pub relative_to_optimal: Option<f64>,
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

/// Compiles and runs every combination, in parallel. A failure loses only its own row.
pub fn compare(programs: &[Program], allocators: &[&dyn Allocator], ks: &[usize]) -> Comparison {
    let contest = Contest { allocators, ks, observer: &() };
    Comparison::new(programs.par_iter().map(|program| contest.run(program).0).collect())
}

/// Looks at each run while its code is still there.
pub(crate) trait Observer: Sync {
    type Detail: Send;

    /// Whether `observe` needs this function's working.
    fn is_shown(&self, _target: &Target, _function: FuncId) -> bool {
        false
    }

    fn observe(
        &self,
        target: &Target,
        allocator: &str,
        build: &Build,
        outcome: &Outcome,
    ) -> Self::Detail;
}

impl Observer for () {
    type Detail = ();

    fn observe(&self, _: &Target, _: &str, _: &Build, _: &Outcome) {}
}

pub(crate) struct Contest<'a, O> {
    pub allocators: &'a [&'a dyn Allocator],
    pub ks: &'a [usize],
    pub observer: &'a O,
}

type Measured<D> = Result<(Row, Outcome, D)>;

impl<O: Observer> Contest<'_, O> {
    /// One program's rows, and what was observed of each.
    pub fn run(&self, program: &Program) -> (Comparison, Vec<O::Detail>) {
        let needs_profile =
            program.options.profile || self.allocators.iter().any(|it| it.needs_profile());
        let mut shared_profile = None;
        let mut prepare = |k| -> Result<_> {
            let target = program.target(k)?;
            // Unless the code differs with K, one profile serves them all.
            if needs_profile
                && (shared_profile.is_none() || !Arc::ptr_eq(&target.module, &program.module))
            {
                shared_profile = Some(Arc::new(profile(&target)));
            }
            Ok((target, shared_profile.clone()))
        };
        let prepared: Vec<_> = self.ks.iter().map(|&k| (k, prepare(k))).collect();
        let jobs: Vec<_> = prepared
            .iter()
            .flat_map(|it| self.allocators.iter().map(move |&allocator| (it, allocator)))
            .collect();
        let attempt = |&((_, prepared), allocator): &(&(usize, Result<_>), _)| {
            let (target, profile): &(Target, Option<Arc<Result<Profile>>>) = copied(prepared)?;
            let profile = profile.as_deref().filter(|_| target.wants_profile(allocator));
            self.measure(target, allocator, profile.map(copied).transpose()?)
        };
        let results: Vec<Measured<O::Detail>> = jobs.par_iter().map(attempt).collect();

        let (mut comparison, mut details) = (Comparison::default(), Vec::new());
        let mut reference: Option<(String, Outcome)> = None;
        for (&(&(k, _), allocator), result) in jobs.iter().zip(results) {
            let failure = |message| Failure {
                program: program.name().into(),
                allocator: Some(allocator.name().into()),
                k: Some(k),
                message,
            };
            match result {
                Err(error) => comparison.errors.push(failure(format!("{error:#}"))),
                Ok((row, outcome, detail)) => {
                    let (first, expected) = reference.get_or_insert_with(|| {
                        (format!("`{}` at K = {k}", row.allocator), outcome.clone())
                    });
                    comparison.errors.extend(outcome.disagreement(expected).map(|difference| {
                        failure(format!("the runs DISAGREE: {difference} under {first}. Does the program read uninitialised memory, or use a stack address as a number?"))
                    }));
                    comparison.rows.push(row);
                    details.push(detail);
                }
            }
        }
        comparison.rows.chunk_by_mut(|a, b| a.k == b.k).for_each(rank);
        comparison.merge_repeated_errors(jobs.len());
        (comparison, details)
    }

    fn measure(
        &self,
        target: &Target,
        allocator: &dyn Allocator,
        profile: Option<&Profile>,
    ) -> Measured<O::Detail> {
        let build = target
            .build(allocator, profile, Mode::Compact, |id| self.observer.is_shown(target, id))?;
        let mut outcome = build.compiled.run()?;
        let detail = self.observer.observe(target, allocator.name(), &build, &outcome);
        outcome.executions = Vec::new();
        let row = Row {
            program: target.program.name().into(),
            allocator: allocator.name().into(),
            k: target.convention.k(),
            exit_code: outcome.exit_code,
            counts: outcome.counts,
            relative_to_best: 1.0,
            relative_to_optimal: None,
            optimum: build.compiled.optimum(),
        };
        Ok((row, outcome, detail))
    }
}

/// Borrows a result that several runs share.
fn copied<T>(shared: &Result<T>) -> Result<&T> {
    shared.as_ref().map_err(|error| anyhow!("{error:#}"))
}

/// Fills in the ratios of one program's rows at one K.
fn rank(rows: &mut [Row]) {
    let cost = |row: &Row| (row.counts.allocator_traffic + 1) as f64;
    let best = rows.iter().map(cost).fold(f64::INFINITY, f64::min);
    let optimal = rows.iter().find(|row| row.optimum.is_some()).map(cost);
    for row in rows {
        (row.relative_to_best, row.relative_to_optimal) =
            (cost(row) / best, optimal.map(|optimal| cost(row) / optimal));
    }
}

impl Comparison {
    /// Joins the results of single programs.
    pub(crate) fn new(parts: Vec<Self>) -> Self {
        let mut whole = Self::default();
        for mut part in parts {
            whole.rows.append(&mut part.rows);
            whole.errors.append(&mut part.errors);
        }
        for Row { allocator, k, .. } in &whole.rows {
            if whole.geometric_means.iter().any(|mean| (&mean.allocator, mean.k) == (allocator, *k))
            {
                continue;
            }
            let rows: Vec<&Row> = whole
                .rows
                .iter()
                .filter(|row| (&row.allocator, row.k) == (allocator, *k))
                .collect();
            let mean = |log_sum: f64| (log_sum / rows.len() as f64).exp();
            whole.geometric_means.push(Mean {
                allocator: allocator.clone(),
                k: *k,
                programs: rows.len(),
                relative_to_best: mean(rows.iter().map(|row| row.relative_to_best.ln()).sum()),
                relative_to_optimal: rows
                    .iter()
                    .map(|row| row.relative_to_optimal.map(f64::ln))
                    .sum::<Option<f64>>()
                    .map(mean),
            });
        }
        whole
    }

    pub(crate) fn of_failure(program: String, error: &anyhow::Error) -> Self {
        Self {
            errors: vec![Failure {
                program,
                allocator: None,
                k: None,
                message: format!("{error:#}"),
            }],
            ..Self::default()
        }
    }

    /// A fault of the program itself is reported once.
    fn merge_repeated_errors(&mut self, runs: usize) {
        let is_alike = |failure: &Failure| {
            self.errors[0].message.ends_with(&failure.message)
                || failure.message.ends_with(&self.errors[0].message)
        };
        if runs > 1 && self.errors.len() == runs && self.errors.iter().all(is_alike) {
            self.errors.truncate(1);
            (self.errors[0].allocator, self.errors[0].k) = (None, None);
        }
    }
}
