//! How often each block runs: measured by a run, or by the depth of its loops.

use super::build::{Builder, Shown};
use super::fitted::Fitted;
use crate::program::Program;
use crate::scale::{Reason, Scale};
use anyhow::{Context, Result};
use cranelift_entity::PrimaryMap;
use quadc_backend::{FunctionCode, Mode};
use quadc_midend::allocators::LinearScan;
use quadc_midend::analysis::Frequencies;
use quadc_midend::regalloc::{Conventions, Promises};
use quadc_midend::tac::FuncId;
use quadc_vm::{Function, Limits, Trap};
use std::io::sink;

const MOST_REGISTERS: usize = 61;
/// An exercise that takes longer than this most likely never ends.
const STEPS_OF_AN_EXERCISE: u64 = 10_000_000;

/// Frequencies for the whole run.
pub(crate) struct Profile {
    pub frequencies: PrimaryMap<FuncId, Frequencies>,
    /// What ended the run, if it did not finish.
    pub trap: Option<String>,
}

impl Program {
    /// Runs an exercise once, and says why it did not finish, if it did not.
    pub(crate) fn trial_run(&self) -> Option<Reason> {
        // Any other fault is met again, and reported, when it is compiled in earnest.
        let target = self.fit_to_run(MOST_REGISTERS).and_then(|it| it.into_target(None)).ok()?;
        let mut trial = target.build(&LinearScan).ok()?.compiled;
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
        Some(Reason::Unfinished(match unset {
            Some(input) => format!("with `{}` left at 0 (see --set), {ending}", input.name),
            None => ending,
        }))
    }
}

impl Fitted<'_> {
    pub fn profile(&self) -> Result<Profile> {
        match self.scale {
            Scale::Run => self.count_blocks(),
            Scale::Loops(_) => {
                let frequencies = self.module.functions.values().map(Frequencies::by_nesting);
                Ok(Profile { frequencies: frequencies.collect(), trap: None })
            }
        }
    }

    /// The counts are of TAC blocks, so any allocation will do: this takes a quick one with every
    /// register.
    fn count_blocks(&self) -> Result<Profile> {
        let conventions = Conventions::new(MOST_REGISTERS, MOST_REGISTERS, 0)?;
        let roomy = Fitted { conventions, module: self.module.clone(), scale: Scale::Run, ..*self };
        let builder = Builder {
            fitted: &roomy,
            promises: &Promises::uniform(conventions),
            allocator: &LinearScan,
            profile: None,
            mode: Mode::Profiling,
            shown: &Shown::new(),
        };
        let mut build = builder.build()?;
        let options = &self.program.options;
        // Profiling code keeps the jumps that other code leaves out.
        build.compiled.options.max_steps = options.max_steps.saturating_mul(2);
        let compiled = &build.compiled;
        let run = compiled.execute(&mut &options.input[..], &mut sink(), &mut sink(), None)?;

        let trap = match &run.outcome {
            Ok(_) => Ok(None),
            Err((Trap::StepLimit(_), pc)) => {
                Err(compiled.trap_error(&Trap::StepLimit(options.max_steps), *pc, &run.calls))
            }
            Err((trap @ Trap::StackOverflow(_), pc)) => {
                Err(compiled.trap_error(trap, *pc, &run.calls))
            }
            // The real run will meet any other trap again, and report it with the program's output.
            Err((trap, pc)) => Ok(Some(compiled.trap_error(trap, *pc, &run.calls).to_string())),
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
