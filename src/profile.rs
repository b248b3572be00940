//! True frequencies, from one run of the program.

use crate::compile::Target;
use anyhow::{Context, Result};
use cranelift_entity::PrimaryMap;
use quadc_backend::{FunctionCode, Mode};
use quadc_midend::allocators::LinearScan;
use quadc_midend::analysis::Frequencies;
use quadc_midend::regalloc::Convention;
use quadc_midend::tac::FuncId;
use quadc_vm::{Function, Trap};

pub(crate) struct Profile {
    pub frequencies: PrimaryMap<FuncId, Frequencies>,
    /// What ended the run, if it did not finish.
    pub trap: Option<String>,
}

/// The counts are of TAC blocks, so any allocation will do: this takes a quick one with every
/// register.
pub(crate) fn profile(target: &Target) -> Result<Profile> {
    let roomy =
        Target { convention: Convention::new(61, 0)?, module: target.module.clone(), ..*target };
    let mut build = roomy.build(&LinearScan, None, Mode::Profiling, |_| false)?;
    let options = &target.program.options;
    // Profiling code keeps the jumps that other code leaves out.
    build.compiled.options.max_steps = options.max_steps.saturating_mul(2);
    let run = build.compiled.execute(&mut &options.input[..], &mut std::io::sink())?;
    // The real run will meet any other trap again, and report it with the program's output.
    match run.outcome {
        Err((Trap::StepLimit(_), pc)) => {
            Err(build.compiled.trap_error(&Trap::StepLimit(options.max_steps), pc))
        }
        Err((ref trap @ Trap::StackOverflow(_), pc)) => Err(build.compiled.trap_error(trap, pc)),
        _ => Ok(()),
    }
    .context("the profiling run failed")?;

    let trap = run
        .outcome
        .as_ref()
        .err()
        .map(|(trap, pc)| build.compiled.trap_error(trap, *pc).to_string());
    let measure = |(function, code): (&Function, &FunctionCode)| {
        let counts = code
            .probes
            .iter()
            .map(|it| (it.block, it.index, run.executions[function.start + it.statement]));
        let frequencies = Frequencies::measured(counts);
        if trap.is_some() { frequencies.until_trap() } else { frequencies }
    };
    let frequencies = build.compiled.code.functions.iter().zip(&build.codes).map(measure).collect();
    Ok(Profile { frequencies, trap })
}
