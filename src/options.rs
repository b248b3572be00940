//! The settings that every allocator in a comparison shares.

use quadc_midend::passes::OptLevel;
use quadc_midend::regalloc::{ConventionError, Conventions};
use quadc_vm::Limits;
use serde::{Serialize, Serializer};
use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

/// How to build and run a program. Start from `Options::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// By default, `O1` for C and `O0` for a `.tac` file.
    pub opt_level: Option<OptLevel>,
    /// Where `#include` looks.
    pub include_dirs: Vec<PathBuf>,
    /// Macros, each as `NAME` or `NAME=VALUE`.
    pub defines: Vec<String>,
    /// The function to run. By default `main`, or else the only one.
    pub entry: Option<String>,
    /// How many float registers there are. By default, as many as integer ones.
    pub float_registers: Option<usize>,
    /// How many of the top registers of each class a function must preserve.
    pub callee_saved: usize,
    /// Whether each function gets a number of its own instead. By default it does at `O3`, if
    /// `callee_saved` is 0.
    pub auto_callee_saved: Option<bool>,
    /// Whether to run the program once first, and give every allocator the true frequencies.
    pub profile: bool,
    /// Whether a comparison weighs each instruction by 10 to the depth of its loops, in place of a run.
    pub estimate: bool,
    /// First values for scalar statics and for the entry function's parameters.
    pub set: Vec<(String, i64)>,
    /// The program's standard input.
    pub input: Vec<u8>,
    /// The program's command line, after its name.
    pub arguments: Vec<String>,
    /// The only files that the program can open, by name. [`Options::grant`] adds them from the disk.
    pub files: BTreeMap<String, Arc<[u8]>>,
    /// The most instructions to execute.
    pub max_steps: u64,
    /// The stack's size, in words.
    pub max_stack: u32,
    /// The most bytes of output, to all streams and files together.
    pub max_output: u64,
}

impl Default for Options {
    fn default() -> Self {
        let limits = Limits::default();
        Self {
            opt_level: None,
            include_dirs: Vec::new(),
            defines: Vec::new(),
            entry: None,
            float_registers: None,
            callee_saved: 0,
            auto_callee_saved: None,
            profile: false,
            estimate: false,
            set: Vec::new(),
            input: Vec::new(),
            arguments: Vec::new(),
            files: BTreeMap::new(),
            max_steps: limits.steps,
            max_stack: limits.stack_words,
            max_output: limits.output_bytes,
        }
    }
}

/// How many registers of each class a function must preserve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CalleeSaved {
    Auto,
    Top(usize),
}

impl fmt::Display for CalleeSaved {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("auto"),
            Self::Top(count) => count.fmt(f),
        }
    }
}

impl Serialize for CalleeSaved {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Auto => serializer.serialize_str("auto"),
            Self::Top(count) => count.serialize(serializer),
        }
    }
}

impl Options {
    /// With this level and convention, where `None` is the default.
    pub(crate) fn varied(
        self,
        opt_level: Option<OptLevel>,
        callee_saved: Option<CalleeSaved>,
    ) -> Self {
        Self {
            opt_level,
            callee_saved: if let Some(CalleeSaved::Top(count)) = callee_saved { count } else { 0 },
            auto_callee_saved: callee_saved.map(|it| it == CalleeSaved::Auto),
            ..self
        }
    }

    /// With the default filled in.
    pub(crate) fn callee_saved_in_effect(&self) -> CalleeSaved {
        if self.chooses_conventions() {
            CalleeSaved::Auto
        } else {
            CalleeSaved::Top(self.callee_saved)
        }
    }

    pub(crate) fn chooses_conventions(&self) -> bool {
        let is_implied = self.opt_level >= Some(OptLevel::O3) && self.callee_saved == 0;
        self.auto_callee_saved.unwrap_or(is_implied)
    }

    /// Where conventions are chosen, this one only says where arguments go.
    pub(crate) fn conventions(&self, k: usize) -> Result<Conventions, ConventionError> {
        let callee_saved = if self.chooses_conventions() { 0 } else { self.callee_saved };
        Conventions::new(k, self.float_registers.unwrap_or(k), callee_saved)
    }

    pub(crate) fn limits(&self) -> Limits {
        Limits { steps: self.max_steps, stack_words: self.max_stack, output_bytes: self.max_output }
    }
}
