//! Works out the answer to one question.

use super::question::{Job, Language, Question, Request};
use crate::colouring::Colouring as ColouredGraph;
use crate::compile::{AllocatorFault, Build, Target};
use crate::explorer::colouring::Colouring;
use crate::explorer::recording::{Extent, Recording, record};
use crate::explorer::run::Run;
use crate::explorer::tac::{self, Mark, ProgramView, functions_to_show};
use crate::{External, Program, Registry, files};
use anyhow::Result;
use cranelift_entity::EntityRef;
use quadc_backend::Mode;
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

    let program = Program::confined(name, text, &settings.options(*limits)?)?;
    let mut registry = Registry::new();
    if let Some((command, name)) = command.as_ref().zip(question.allocator()) {
        registry.register(External::new(command, limits.time).named(name));
    }
    let named = |name: &str| registry.get(name).map_err(OwnFault);
    let target = || program.target_to_weigh(settings.k, why_estimated(&program).as_deref());
    Ok(match question {
        Question::Program { counts: false } => {
            Answer::Program(program_view(&program.target(settings.k)?, false)?)
        }
        Question::Program { counts: true } => Answer::Program(program_view(&target()?, true)?),
        Question::Run { allocator, detail } => {
            let room = if *detail { ROOM } else { 0 };
            Answer::Run(Box::new(run(&target()?, named(allocator)?, room)?))
        }
        Question::Sweep { allocator } => Answer::Sweep(sweep(&program, named(allocator)?)?),
        Question::Recording { allocator, function } => {
            Answer::Recording(recording(&target()?, named(allocator)?, function)?)
        }
    })
}

/// The page has no `--entry`, and a few functions without a `main` are a natural thing to type.
fn why_estimated(program: &Program) -> Option<String> {
    let has_no_entry = matches!(program.entry(), Ok(None));
    program.why_estimated().or_else(|| has_no_entry.then(|| "there is no `main` to run".into()))
}

fn sweep(program: &Program, allocator: &dyn Allocator) -> Result<Vec<Run>> {
    let why_estimated = why_estimated(program);
    let mut runs = Vec::new();
    for k in SWEEP {
        // A convention, or a precoloured name, may rule out the lowest.
        let Ok(target) = program.target_to_weigh(k, why_estimated.as_deref()) else { continue };
        let own = run(&target, allocator, 0)?;
        if let Some(trap) = own.trap {
            return Err(OwnFault(anyhow::Error::msg(trap)).into());
        }
        runs.push(own);
    }
    Ok(runs)
}

/// `None` if the run does not call the function, or there can be no run.
fn recording(
    target: &Target,
    allocator: &dyn Allocator,
    function: &str,
) -> Result<Option<Recording>> {
    let Some(id) = target.function(function) else { return Ok(None) };
    if !target.may_be_watched() {
        return Ok(None);
    }
    let build = build(target, allocator, 0)?;
    let mut recordings = record(&build.compiled, &[id.index()], RECORDING).map_err(OwnFault)?;
    Ok(recordings.remove(&id.index()))
}

fn program_view(target: &Target, wants_counts: bool) -> Result<ProgramView> {
    let program = target.program;
    // Building finds a first value that names nothing, which no allocator is to blame for.
    if !program.options.set.is_empty() {
        target.build(&LinearScan, None, Mode::Compact, |_| false)?;
    }
    let profile = wants_counts.then(|| target.profile().ok()).flatten();
    let mut view =
        ProgramView::new(target, &functions_to_show(&target.module, ROOM), profile.as_ref());
    view.files = tac::files(&program.module);
    view.marks = program.warnings.iter().flat_map(|it| Mark::of_messages(it, false)).collect();
    Ok(view)
}

fn build(target: &Target, allocator: &dyn Allocator, room: usize) -> Result<Build> {
    let profile = target.profile_for(allocator).map_err(OwnFault)?;
    let is_shown = functions_to_show(&target.module, room);
    target.build(allocator, profile.as_ref(), Mode::Compact, |id| is_shown[id])
}

fn run(target: &Target, allocator: &dyn Allocator, room: usize) -> Result<Run> {
    let build = build(target, allocator, room)?;
    let (outcome, trap) = build.compiled.measure_until_trap().map_err(OwnFault)?;
    let mut run = Run::new(target, allocator.name(), &build, &outcome, BTreeMap::new());
    run.trap = trap;
    Ok(run)
}
