//! Measures how often each block runs, by running the program; or says why that must be estimated.

use super::compiled::Compiled;
use super::target::{Profile, Target};
use crate::program::Program;
use anyhow::{Context, Result};
use quadc_backend::{FunctionCode, Mode};
use quadc_midend::allocators::LinearScan;
use quadc_midend::analysis::Frequencies;
use quadc_midend::regalloc::{Allocator, Conventions};
use quadc_vm::{Function, Limits, Trap};
use std::io::sink;

const MOST_REGISTERS: usize = 61;
/// An exercise that takes longer than this most likely never ends.
const STEPS_OF_AN_EXERCISE: u64 = 10_000_000;

impl Program {
    /// Why its costs are to be estimated, if they are.
    pub(crate) fn why_estimated(&self) -> Option<String> {
        if self.options.estimate {
            Some("--estimate asks for that".into())
        } else if self.cannot_run.is_some() || !self.is_exercise {
            self.cannot_run.clone()
        } else if self.options.profile {
            self.why_exercise_does_not_finish()
        } else {
            Some("it is an exercise (--profile counts a run)".into())
        }
    }

    /// Tries it once.
    fn why_exercise_does_not_finish(&self) -> Option<String> {
        // Any other fault is met again, and reported, when it is compiled in earnest.
        let mut trial = self.with_every_register().ok()?;
        if trial.options.max_steps == Limits::default().steps {
            trial.options.max_steps = STEPS_OF_AN_EXERCISE;
        }
        let run =
            trial.execute(&mut &self.options.input[..], &mut sink(), &mut sink(), None).ok()?;
        let (trap, pc) = run.outcome.err()?;
        let ending = match trap {
            Trap::StepLimit(steps) => format!("it does not end in {steps} steps (see --max-steps)"),
            _ => format!("its run traps on line {}: {trap}", trial.code.code[pc].position.line),
        };

        let mut inputs = trial.code.entry.iter().flat_map(|entry| &entry.arguments);
        let unset = inputs.find(|it| self.options.set.iter().all(|(name, _)| *name != it.name));
        Some(match unset {
            Some(input) => format!("with `{}` left at 0 (see --set), {ending}", input.name),
            None => ending,
        })
    }

    fn with_every_register(&self) -> Result<Compiled> {
        let target = self.target(MOST_REGISTERS)?;
        Ok(target.build(&LinearScan, None, Mode::Compact, |_| false)?.compiled)
    }
}

impl Target<'_> {
    pub fn wants_profile(&self, allocator: &dyn Allocator) -> bool {
        self.why_estimated.is_some() || self.program.options.profile || allocator.needs_profile()
    }

    /// Whether a run may be watched step by step. That of an exercise may, whatever its costs are by.
    pub fn may_be_watched(&self) -> bool {
        let program = self.program;
        program.cannot_run.is_none() && (program.is_exercise || self.why_estimated.is_none())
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
