//! `run --trace`: each executed instruction, with what it changed.

use crate::Compiled;
use crate::cli::Usage;
use crate::cli::args::Tracing;
use crate::suggest::did_you_mean;
use anyhow::{Result, bail};
use quadc_vm::{Listing, Step, Syntax};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::io::{self, BufWriter, Stderr, Write};
use std::ops::{ControlFlow, RangeInclusive};

/// JSON is held in memory until the run ends.
const MOST_STEPS_IN_JSON: usize = 100_000;

pub struct Tracer<'a> {
    compiled: &'a Compiled,
    listing: Listing<'a>,
    /// That of the column of instructions.
    width: usize,
    steps: RangeInclusive<u64>,
    /// For each instruction.
    is_traced: Vec<bool>,
    sink: Sink,
}

enum Sink {
    Lines(BufWriter<Stderr>),
    Json { steps: Vec<Value>, is_cut_short: bool },
}

impl<'a> Tracer<'a> {
    /// `None` if no trace was asked for.
    pub fn new(compiled: &'a Compiled, args: &Tracing, is_json: bool) -> Result<Option<Self>> {
        let Tracing { trace, trace_function: wanted, trace_steps, syntax } = args;
        if !trace && wanted.is_empty() && trace_steps.is_none() {
            return Ok(None);
        }
        // Inlined code belongs to the function that it was written in, and to the one it is in.
        let owners = |pc| [compiled.function_name(pc), compiled.host_name(pc)];
        let pcs = 0..compiled.code.code.len();
        let known: BTreeSet<&str> = pcs.clone().flat_map(owners).collect();
        if let Some(name) = wanted.iter().find(|name| !known.contains(name.as_str())) {
            bail!(Usage(format!(
                "there is no code of `{name}` to trace{}",
                did_you_mean(name, known)
            )));
        }
        let is_wanted =
            |pc| wanted.is_empty() || wanted.iter().any(|it| owners(pc).contains(&&**it));
        let syntax = Syntax::from(*syntax);
        Ok(Some(Self {
            compiled,
            listing: compiled.code.listing(syntax),
            width: if syntax == Syntax::Short { 24 } else { 52 },
            steps: trace_steps.clone().unwrap_or(1..=u64::MAX),
            is_traced: pcs.map(is_wanted).collect(),
            sink: match is_json {
                true => Sink::Json { steps: Vec::new(), is_cut_short: false },
                false => Sink::Lines(BufWriter::new(io::stderr())),
            },
        }))
    }

    pub fn see(&mut self, step: &Step) -> ControlFlow<()> {
        if step.number > *self.steps.end() {
            return ControlFlow::Break(());
        }
        if step.number < *self.steps.start() || !self.is_traced[step.pc] {
            return ControlFlow::Continue(());
        }
        let (code, width) = (&self.compiled.code, self.width);
        let (function, line) =
            (self.compiled.function_name(step.pc), code.code[step.pc].position.line);
        let instruction = self.listing.instruction(step.pc).to_string();
        let note = code.code[step.pc]
            .note
            .as_deref()
            .filter(|_| code.code[step.pc].instruction.offset().is_none());
        let mut changes: Vec<String> = step
            .changes
            .iter()
            .map(|it| format!("{} = {}", code.describe(it.place), it.contents))
            .collect();
        let has_jumped = step.next != step.pc + 1;
        match &mut self.sink {
            Sink::Json { steps, is_cut_short } if steps.len() == MOST_STEPS_IN_JSON => {
                *is_cut_short = true;
                return ControlFlow::Break(());
            }
            Sink::Json { steps, .. } => steps.push(json!({
                "step": step.number, "function": function, "line": line, "instruction": instruction,
                "changes": changes, "jumped": has_jumped, "variable": note,
            })),
            Sink::Lines(stderr) => {
                changes.extend(has_jumped.then(|| "jumps".into()));
                let note = note.map(|it| format!("  // {it}")).unwrap_or_default();
                let place = format!("{function}:{line}");
                let text = format!(
                    "{:>6}  {place:<12}  {instruction:<width$}  {}{note}",
                    step.number,
                    changes.join(", ")
                );
                if writeln!(stderr, "{}", text.trim_end()).is_err() {
                    return ControlFlow::Break(());
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// The keys for JSON, if that is what it was for.
    pub fn finish(self) -> Option<Value> {
        let Sink::Json { steps, is_cut_short } = self.sink else { return None };
        Some(json!({ "trace": steps, "trace_cut_short": is_cut_short }))
    }
}
