//! Machine code, from the compiler or from a listing.

use super::fitted::Fitted;
use super::halves;
use crate::counts::Counts;
use crate::options::Options;
use anyhow::{Result, anyhow};
use quadc_midend::analysis::Obstacle;
use serde::Serialize;
use std::fmt;

/// Machine code, ready to run. It displays as a listing.
pub struct Compiled {
    pub(crate) code: quadc_vm::Program,
    pub(crate) options: Options,
    pub(crate) optimum: Option<Optimum>,
    /// What ended the run that it was profiled on, if that did not finish.
    pub(crate) profile_trap: Option<String>,
    pub(crate) cannot_run: Option<CannotRun>,
}

/// Such code can be printed and weighed, but running it is an error.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum CannotRun {
    #[error("{name}: {obstacle}\n  `explain` and `compare` give its costs by estimated frequency")]
    Obstacle { name: String, obstacle: Obstacle },
    #[error("{name} has no `main`; name a function with --entry{functions}")]
    NoMain { name: String, functions: String },
    #[error("{name} has no `.entry`; name a function with --entry")]
    NoEntry { name: String },
}

impl CannotRun {
    pub(super) fn of(Fitted { program, entry, .. }: &Fitted) -> Option<Self> {
        let name = program.name().into();
        match (program.obstacle.clone(), entry) {
            (Some(obstacle), _) => Some(Self::Obstacle { name, obstacle }),
            (None, None) => Some(Self::NoMain { name, functions: program.list_functions() }),
            (None, Some(_)) => None,
        }
    }
}

/// What `optimal` proved about the allocator traffic of the profiled run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Optimum {
    /// What its model says that this allocation costs.
    pub predicted: u64,
    /// No allocation costs less.
    pub lower_bound: u64,
    /// Whether the two are equal, so that this allocation is optimal.
    pub proven: bool,
    /// Whether the profiled run ended in a trap. Its counts are then not exact, and nothing is proven.
    pub profile_trapped: bool,
    /// Whether the counts contradict its model, so that nothing is proven.
    pub contradicted: bool,
}

impl Optimum {
    pub(super) fn new(predicted: u64, lower_bound: u64) -> Self {
        let proven = predicted == lower_bound;
        Self { predicted, lower_bound, proven, profile_trapped: false, contradicted: false }
    }

    /// What is left of it if the profiled run did not finish.
    pub(super) fn after_a_trap(self) -> Self {
        Self { lower_bound: 0, proven: false, profile_trapped: true, ..self }
    }

    /// Says how the count of its own run differs from the prediction, if it does.
    pub(crate) fn misprediction(self, counts: Counts) -> Option<String> {
        let (predicted, counted) = (self.predicted, counts.allocator_traffic);
        (predicted != counted && !self.profile_trapped)
            .then(|| format!("`optimal` predicted {predicted}, but the count is {counted}"))
    }

    /// What is left of it once the counts have contradicted it.
    pub(crate) fn withdrawn(self) -> Self {
        Self { lower_bound: 0, proven: false, contradicted: true, ..self }
    }

    /// What is left of it after its own run.
    pub(crate) fn checked_against(self, counts: Counts) -> Self {
        if self.misprediction(counts).is_some() { self.withdrawn() } else { self }
    }

    pub(crate) fn describe(self) -> String {
        let Self { predicted, lower_bound, .. } = self;
        if self.profile_trapped {
            "the profiling run trapped, so nothing is proven".into()
        } else if self.contradicted {
            format!("the count is not the predicted {predicted}, so nothing is proven")
        } else if self.proven {
            format!("allocator traffic {predicted} is proven optimal")
        } else {
            format!(
                "not proven optimal within --budget: the best found is {predicted}, and the lower bound {lower_bound}"
            )
        }
    }
}

impl Compiled {
    /// Reads a listing. `name` is the file's name in messages.
    pub fn from_listing(name: &str, text: &str, options: &Options) -> Result<Self> {
        let mut code = quadc_vm::parse_listing(name, text).map_err(|mut error| {
            error.message = error.stray.map_or(error.message, quadc_midend::describe_stray);
            anyhow!("{name}:{error}")
        })?;
        let index_of =
            |wanted: &str| code.functions.iter().position(|function| function.name == wanted);
        if let Some(wanted) = &options.entry {
            let function =
                index_of(wanted).ok_or_else(|| anyhow!("{name} has no function `{wanted}`"))?;
            let own = code.entry.take().filter(|entry| entry.function == function);
            code.entry = own.or(Some(quadc_vm::Entry { function, arguments: Vec::new() }));
        }
        let is_unclear = code.entry.is_none() && code.functions.len() > 1;
        Self::new(code, options, is_unclear.then(|| CannotRun::NoEntry { name: name.into() }))
    }

    pub(super) fn new(
        mut code: quadc_vm::Program,
        options: &Options,
        cannot_run: Option<CannotRun>,
    ) -> Result<Self> {
        for (name, value) in &options.set {
            halves::set(&mut code, name, *value)?;
        }
        Ok(Self { code, options: options.clone(), optimum: None, profile_trap: None, cannot_run })
    }

    /// Set if the allocator was `optimal`.
    pub fn optimum(&self) -> Option<Optimum> {
        self.optimum
    }

    /// How many instructions its code has.
    pub fn size(&self) -> usize {
        self.code.code.len()
    }
}

impl fmt::Display for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.code.fmt(f)
    }
}
