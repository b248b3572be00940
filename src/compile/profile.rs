//! Measures how often each block runs, by running the program; or says why that must be estimated.

use super::target::{Profile, Target};
use crate::program::Program;
use anyhow::{Context, Result};
use quadc_backend::{FunctionCode, Mode};
use quadc_midend::allocators::LinearScan;
use quadc_midend::analysis::Frequencies;
use quadc_midend::regalloc::{Allocator, Conventions};
use quadc_vm::{Function, Trap};
use std::io::sink;

const MOST_REGISTERS: usize = 61;
/// A loop that counts down from an input of 0 is not worth waiting for.
const STEPS_ON_UNSET_INPUTS: u64 = 10_000_000;

impl Program {
    /// Why its costs are to be estimated, if they are. An exercise is tried once, to see if it runs.
    pub(crate) fn why_estimated(&self) -> Option<String> {
        if self.options.estimate {
            return Some("--estimate asks for that".into());
        }
        if self.cannot_run.is_some() || !self.is_exercise {
            return self.cannot_run.clone();
        }
        // Any other fault is met again, and reported, when it is compiled in earnest.
        let mut trial = self.compile(&LinearScan, MOST_REGISTERS).ok()?;
        let mut inputs = trial.code.entry.iter().flat_map(|entry| &entry.arguments);
        let unset = inputs.find(|it| self.options.set.iter().all(|(name, _)| *name != it.name));
        let unset = unset.map(|input| input.name.clone());
        if unset.is_some() {
            trial.options.max_steps = trial.options.max_steps.min(STEPS_ON_UNSET_INPUTS);
        }
        let run =
            trial.execute(&mut &self.options.input[..], &mut sink(), &mut sink(), None).ok()?;
        let (trap, pc) = run.outcome.err()?;
        let line = trial.code.code[pc].position.line;
        Some(match (unset, &trap) {
            (None, _) => format!("its run traps on line {line}: {trap}"),
            (Some(name), Trap::StepLimit(steps)) => {
                format!("with `{name}` left at 0, it does not end in {steps} steps (see --set)")
            }
            (Some(name), _) => {
                format!("with `{name}` left at 0, its run traps on line {line}: {trap}")
            }
        })
    }
}

impl Target<'_> {
    pub fn wants_profile(&self, allocator: &dyn Allocator) -> bool {
        self.why_estimated.is_some() || self.program.options.profile || allocator.needs_profile()
    }

    pub fn profile_for(&self, allocator: &dyn Allocator) -> Result<Option<Profile>> {
        self.wants_profile(allocator).then(|| self.profile()).transpose()
    }

    /// The counts are of TAC blocks, so any allocation will do: this takes a quick one with every
    /// register.
    pub fn profile(&self) -> Result<Profile> {
        if self.why_estimated.is_some() {
            let frequencies = self.module.functions.values().map(Frequencies::by_nesting).collect();
            return Ok(Profile { frequencies, trap: None });
        }
        let roomy = Target {
            conventions: Conventions::new(MOST_REGISTERS, MOST_REGISTERS, 0)?,
            module: self.module.clone(),
            choice: None.into(),
            why_estimated: None,
            program: self.program,
        };
        let mut build = roomy.build(&LinearScan, None, Mode::Profiling, |_| false)?;
        let options = &self.program.options;
        // Profiling code keeps the jumps that other code leaves out.
        build.compiled.options.max_steps = options.max_steps.saturating_mul(2);
        let compiled = &build.compiled;
        let run = compiled.execute(&mut &options.input[..], &mut sink(), &mut sink(), None)?;

        let trap = match &run.outcome {
            Ok(_) => Ok(None),
            Err((Trap::StepLimit(_), pc)) => {
                Err(compiled.trap_error(&Trap::StepLimit(options.max_steps), *pc))
            }
            Err((trap @ Trap::StackOverflow(_), pc)) => Err(compiled.trap_error(trap, *pc)),
            // The real run will meet any other trap again, and report it with the program's output.
            Err((trap, pc)) => Ok(Some(compiled.trap_error(trap, *pc).to_string())),
        }
        .context("the profiling run failed")?;

        let measure = |(function, code): (&Function, &FunctionCode)| {
            let counts = code
                .probes
                .iter()
                .map(|it| (it.block, it.index, run.executions[function.start + it.statement]));
            let frequencies = Frequencies::measured(counts);
            if trap.is_some() { frequencies.until_trap() } else { frequencies }
        };
        let frequencies =
            compiled.code.functions.iter().zip(build.codes.values()).map(measure).collect();
        Ok(Profile { frequencies, trap })
    }
}
