//! Measures how often each block runs, by running the program.

use super::target::{Profile, Target};
use anyhow::{Context, Result};
use quadc_backend::{FunctionCode, Mode};
use quadc_midend::allocators::LinearScan;
use quadc_midend::analysis::Frequencies;
use quadc_midend::regalloc::{Allocator, Conventions};
use quadc_vm::{Function, Trap};
use std::io::sink;

impl Target<'_> {
    pub fn wants_profile(&self, allocator: &dyn Allocator) -> bool {
        self.program.options.profile || allocator.needs_profile()
    }

    pub fn profile_for(&self, allocator: &dyn Allocator) -> Result<Option<Profile>> {
        self.wants_profile(allocator).then(|| self.profile()).transpose()
    }

    /// The counts are of TAC blocks, so any allocation will do: this takes a quick one with every
    /// register.
    pub fn profile(&self) -> Result<Profile> {
        let roomy = Target {
            conventions: Conventions::new(61, 61, 0)?,
            module: self.module.clone(),
            choice: None.into(),
            ..*self
        };
        let mut build = roomy.build(&LinearScan, None, Mode::Profiling, |_| false)?;
        let options = &self.program.options;
        // Profiling code keeps the jumps that other code leaves out.
        build.compiled.options.max_steps = options.max_steps.saturating_mul(2);
        let compiled = &build.compiled;
        let run = compiled.execute(&mut &options.input[..], &mut sink(), &mut sink())?;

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
