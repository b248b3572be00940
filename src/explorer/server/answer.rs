//! Works out the answer to one question.

use super::question::{Job, Language, Question, Request};
use crate::colouring::Colouring as ColouredGraph;
use crate::compile::{AllocatorFault, Fitted, Profile};
use crate::explorer::colouring::Colouring;
use crate::explorer::recording::{Extent, Recording, record};
use crate::explorer::run::Run;
use crate::explorer::tac::{self, Mark, ProgramView, functions_to_show};
use crate::scale::{Reason, Scale};
use crate::source::Source;
use crate::{External, Program, Registry, files};
use anyhow::Result;
use cranelift_entity::EntityRef;
use quadc_midend::allocators::LinearScan;
use quadc_midend::regalloc::{Allocator, Convention};
use serde::Serialize;
use std::collections::BTreeMap;

/// In TAC instructions.
const ROOM: usize = 6000;
const SWEEP: [usize; 9] = [2, 3, 4, 5, 6, 8, 10, 12, 16];
const RECORDING: Extent = Extent { most_steps: 20_000, patience: 20_000_000 };

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Reply {
    Answer(Answer),
    Refusal {
        message: String,
        /// Whether the source or its settings are at fault, so that every question fails alike.
        is_of_source: bool,
        marks: Vec<Mark>,
    },
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Answer {
    Program(ProgramView),
    Run(Box<Run>),
    Sweep(Vec<Run>),
    Recording(Option<Recording>),
}

/// Says of an error that it is the allocator's or the run's, and costs only that pane.
#[derive(Debug, thiserror::Error)]
#[error("{0:#}")]
struct OwnFault(anyhow::Error);

pub fn reply(job: &Job) -> Reply {
    answer(job).map_or_else(
        |error| Reply::Refusal {
            message: format!("{error:#}"),
            is_of_source: !error.is::<OwnFault>() && !error.is::<AllocatorFault>(),
            marks: Mark::of_error(&error),
        },
        Reply::Answer,
    )
}

fn answer(job: &Job) -> Result<Answer> {
    let Job { request: Request { question, settings }, command, limits } = job;
    let (name, text) = (settings.file_name(), files::decode(settings.source.as_bytes()));
    if let Language::Graph | Language::Col = settings.language {
        let graph = ColouredGraph::new(&name, &text, Convention::new(settings.k, 0)?.k())?;
        let mut view = ProgramView::default();
        view.colouring = Colouring::new(&graph.log, settings.k, |reg| graph.register_name(reg));
        return Ok(Answer::Program(view));
    }

    let options = settings.options(*limits)?;
    let mut program = Program::new(Source::confined((name, text), &options)?, &options)?;
    // The page has no `--entry`, and a few functions without a `main` are a natural thing to type.
    if !program.scale.is_estimated() && matches!(program.entry(), Ok(None)) {
        program.scale = Scale::Loops(Reason::NoEntry);
    }
    let mut registry = Registry::new();
    if let Some((command, name)) = command.as_ref().zip(question.allocator()) {
        registry.register(External::new(command, limits.time).named(name));
    }
    let named = |name: &str| registry.get(name).map_err(OwnFault);
    let fitted = || program.fit(settings.k);
    Ok(match question {
        Question::Program { counts } => {
            let fitted = fitted()?;
            let profile = if *counts { fitted.profile().ok() } else { None };
            Answer::Program(program_view(fitted, profile.as_ref())?)
        }
        Question::Run { allocator, detail } => {
            let room = if *detail { ROOM } else { 0 };
            Answer::Run(Box::new(run(fitted()?, named(allocator)?, room)?))
        }
        Question::Sweep { allocator } => Answer::Sweep(sweep(&program, named(allocator)?)?),
        Question::Recording { allocator, function } => {
            Answer::Recording(recording(fitted()?, named(allocator)?, function)?)
        }
    })
}

fn sweep(program: &Program, allocator: &dyn Allocator) -> Result<Vec<Run>> {
    let mut runs = Vec::new();
    for k in SWEEP {
        // A convention, or a precoloured name, may rule out the lowest.
        let Ok(fitted) = program.fit(k) else { continue };
        let own = run(fitted, allocator, 0)?;
        if let Some(trap) = own.trap {
            return Err(OwnFault(anyhow::Error::msg(trap)).into());
        }
        runs.push(own);
    }
    Ok(runs)
}

/// `None` if the run does not call the function, or there can be no run.
fn recording(
    fitted: Fitted,
    allocator: &dyn Allocator,
    function: &str,
) -> Result<Option<Recording>> {
    let Some(id) = fitted.function(function) else { return Ok(None) };
    if !fitted.scale.allows_steps() {
        return Ok(None);
    }
    let build = fitted.into_target_for(allocator).map_err(OwnFault)?.build(allocator)?;
    let mut recordings = record(&build.compiled, &[id.index()], RECORDING).map_err(OwnFault)?;
    Ok(recordings.remove(&id.index()))
}

fn program_view(fitted: Fitted, profile: Option<&Profile>) -> Result<ProgramView> {
    let program = fitted.program;
    let mut view = ProgramView::new(&fitted, &functions_to_show(&fitted.module, ROOM), profile);
    view.files = tac::files(&program.module);
    view.marks = program.warnings.iter().flat_map(|it| Mark::of_messages(it, false)).collect();
    // Building finds a first value that names nothing, which no allocator is to blame for.
    if !program.options.set.is_empty() {
        fitted.into_target(None)?.build(&LinearScan)?;
    }
    Ok(view)
}

fn run(fitted: Fitted, allocator: &dyn Allocator, room: usize) -> Result<Run> {
    let shown = functions_to_show(&fitted.module, room);
    let target = fitted.into_target_for(allocator).map_err(OwnFault)?;
    let build = target.build_showing(allocator, &shown)?;
    let (outcome, trap) = target.measure_until_trap(&build).map_err(OwnFault)?;
    let mut run = Run::new(&target, allocator.name(), &build, &outcome, BTreeMap::new());
    run.trap = trap.map(|it| it.to_string());
    Ok(run)
}
