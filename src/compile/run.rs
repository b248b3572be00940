//! Running compiled code.

use super::compiled::Compiled;
use super::halves;
use crate::counts::Counts;
use anyhow::{Result, anyhow, bail};
use quadc_midend::tac::SourceFile;
use quadc_vm::{Accesses, Kind, Limits, Machine, Position, Run, Skimmer, Trap, Watcher, World};
use std::collections::BTreeMap;
use std::io::{BufRead, Write, sink};
use std::sync::Arc;

/// A run that finished.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The entry function's `int`, or the argument of `exit`, whole.
    pub exit_code: i32,
    /// What the program wrote to its standard output.
    pub stdout: Vec<u8>,
    /// And to its standard error.
    pub stderr: Vec<u8>,
    /// The files that it wrote, by name. None of them has reached the disk.
    pub files: BTreeMap<String, Arc<[u8]>>,
    /// The final values of the scalar statics of integer type.
    pub statics: BTreeMap<String, i64>,
    /// Those of floating-point type.
    pub float_statics: BTreeMap<String, f64>,
    /// What it executed.
    pub counts: Counts,
    /// A digest of each static array of numbers.
    pub(crate) arrays: BTreeMap<String, u64>,
    /// How often each instruction ran.
    pub(crate) executions: Vec<u64>,
    /// How often each branch jumped. It is empty if there was no run.
    pub(crate) taken: Vec<u64>,
}

impl Compiled {
    /// Runs it on [`Options::input`](crate::Options::input). A trap is an error that names its line.
    pub fn run(&self) -> Result<Outcome> {
        match self.run_until_trap()? {
            (outcome, None) => Ok(outcome),
            (_, Some(trap)) => Err(trap),
        }
    }

    /// The counts that it would have if each instruction ran so often. The outcome has nothing else.
    pub(super) fn weigh(&self, executions: &[u64]) -> Outcome {
        let costs = executions.iter().enumerate().map(|(pc, &times)| self.code.cost(pc, times));
        Outcome {
            exit_code: 0,
            stdout: Vec::new(),
            stderr: Vec::new(),
            files: BTreeMap::new(),
            statics: BTreeMap::new(),
            float_statics: BTreeMap::new(),
            counts: Counts::of(costs.sum()),
            arrays: BTreeMap::new(),
            executions: executions.to_vec(),
            taken: Vec::new(),
        }
    }

    pub(super) fn run_until_trap(&self) -> Result<(Outcome, Option<anyhow::Error>)> {
        let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
        let run = self.execute(&mut &self.options.input[..], &mut stdout, &mut stderr, None)?;
        let trap =
            run.outcome.as_ref().err().map(|(trap, pc)| self.trap_error(trap, *pc, &run.calls));
        let exit_code = run.outcome.clone().unwrap_or(0);
        Ok((self.outcome(run, exit_code, stdout, stderr), trap))
    }

    pub(crate) fn execute(
        &self,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        errors: &mut dyn Write,
        watcher: Option<&mut Watcher>,
    ) -> Result<Run> {
        let world = World { input, output, errors, files: &self.options.files };
        Ok(self.machine(self.options.limits())?.run_watched(world, watcher))
    }

    /// Shows the skimmer the stretches from `starts` on, in a run of so many steps at most.
    pub(crate) fn skim(
        &self,
        steps: u64,
        starts: &[usize],
        skimmer: &mut dyn Skimmer,
    ) -> Result<()> {
        let limits = Limits { steps: steps.min(self.options.max_steps), ..self.options.limits() };
        let (input, files) = (&mut &self.options.input[..], &self.options.files);
        let world = World { input, output: &mut sink(), errors: &mut sink(), files };
        self.machine(limits)?.skim(world, starts, skimmer);
        Ok(())
    }

    fn machine(&self, limits: Limits) -> Result<Machine<'_>> {
        if let Some(reason) = &self.cannot_run {
            bail!(reason.clone());
        }
        Ok(Machine::new(&self.code, limits, &self.options.arguments)?)
    }

    pub(crate) fn outcome(
        &self,
        run: Run,
        exit_code: i32,
        stdout: Vec<u8>,
        stderr: Vec<u8>,
    ) -> Outcome {
        let name = |symbol| self.code.data[symbol].name.clone();
        Outcome {
            exit_code,
            stdout,
            stderr,
            files: run.files,
            statics: halves::join(
                run.scalars.into_iter().map(|(symbol, value)| (name(symbol), value)).collect(),
            ),
            float_statics: run
                .reals
                .into_iter()
                .map(|(symbol, value)| (name(symbol), value))
                .collect(),
            arrays: run.arrays.into_iter().map(|(symbol, digest)| (name(symbol), digest)).collect(),
            counts: Counts::of(run.counts),
            executions: run.executions,
            taken: run.taken,
        }
    }

    /// `calls` are those that led to `pc`, innermost first.
    pub(crate) fn trap_error(&self, trap: &Trap, pc: usize, calls: &[usize]) -> anyhow::Error {
        // A trap in the bundled library is shown at the program's own call into that.
        let is_own =
            |&pc: &usize| !SourceFile::is_bundled(self.file_name(self.code.code[pc].position));
        let chain: Vec<usize> = std::iter::once(pc).chain(calls.iter().copied()).collect();
        let own = chain.iter().position(is_own).unwrap_or(0);
        let (pc, entered) = (chain[own], chain[..own].last());

        let function = match (entered, self.function_name(pc), self.host_name(pc)) {
            (_, "", _) => String::new(),
            (Some(&entered), own, _) => {
                format!(" in `{}`, called by `{own}`", self.host_name(entered))
            }
            (None, own, host) if own == host => format!(" in `{own}`"),
            (None, own, host) => format!(" in `{own}`, inlined into `{host}`"),
        };
        let position = self.code.code[pc].position;
        let (place, source) = (self.place(position), self.source_line(position));
        anyhow!(
            "{place}: trap{function}: {trap}{}{source}",
            if source.is_empty() { "" } else { "\n  " }
        )
    }

    pub(crate) fn file_name(&self, position: Position) -> &str {
        &self.code.files[position.file as usize].name
    }

    pub(crate) fn place(&self, position: Position) -> String {
        format!("{}:{}", self.file_name(position), position.line)
    }

    pub(crate) fn source_line(&self, position: Position) -> &str {
        self.code.files[position.file as usize].lines.get(&position.line).map_or("", String::as_str)
    }

    /// The function that the instruction was written in.
    pub(crate) fn function_name(&self, pc: usize) -> &str {
        self.code.code[pc].inlined_from.as_deref().unwrap_or_else(|| self.host_name(pc))
    }

    /// The function that it stands in, which is another if it was inlined.
    pub(crate) fn host_name(&self, pc: usize) -> &str {
        self.code.function_at(pc).map_or("", |function| &function.name)
    }

    /// The source variable that a load or store moves. Its webs, named like `i.1`, count as one.
    pub(crate) fn variable_at(&self, pc: usize) -> &str {
        let is_programs_own = self.code.cost(pc, 1).of_kind(Kind::Program) != Accesses::default();
        let note = self.code.code[pc].note.as_deref();
        let name = note.filter(|_| !is_programs_own).unwrap_or("(program memory)");
        let is_web_suffix =
            |(_, suffix): &(&str, &str)| suffix.bytes().all(|byte| byte.is_ascii_digit());
        name.rsplit_once('.').filter(is_web_suffix).map_or(name, |(stem, _)| stem)
    }

    /// The counts of the executed instructions, summed by a key of each one's index.
    pub(crate) fn counts_by<K: Ord>(
        &self,
        executions: &[u64],
        key: impl Fn(usize) -> K,
    ) -> BTreeMap<K, Counts> {
        let mut sums = BTreeMap::<K, quadc_vm::Counts>::new();
        for (pc, &times) in executions.iter().enumerate().filter(|&(_, &times)| times > 0) {
            *sums.entry(key(pc)).or_default() += self.code.cost(pc, times);
        }
        sums.into_iter().map(|(key, sum)| (key, Counts::of(sum))).collect()
    }
}

impl Outcome {
    /// How two runs of one program differ in what they computed, if they do.
    pub(crate) fn disagreement(&self, other: &Self) -> Option<String> {
        let differing_static =
            self.statics.iter().zip(other.statics.values()).find(|((_, a), b)| a != b);
        let mut floats = self.float_statics.iter().zip(other.float_statics.values());
        let differing_float = floats.find(|((_, a), b)| a.to_bits() != b.to_bits());
        let mut file_names = self.files.keys().chain(other.files.keys());
        let differing_file = file_names.find(|&name| self.files.get(name) != other.files.get(name));
        let differing_array =
            self.arrays.iter().zip(other.arrays.values()).find(|((_, a), b)| a != b);
        if self.exit_code != other.exit_code {
            Some(format!("the exit code is {} against {}", self.exit_code, other.exit_code))
        } else if self.stdout != other.stdout {
            let agreed = self.stdout.iter().zip(&other.stdout).take_while(|(a, b)| a == b).count();
            Some(format!("the output differs from byte {agreed} on"))
        } else if self.stderr != other.stderr {
            Some("the standard error differs".into())
        } else if let Some(name) = differing_file {
            Some(format!("the file {name:?} differs"))
        } else if let Some(((name, a), b)) = differing_float {
            Some(format!("`{name}` ends as {a:?} against {b:?}"))
        } else if let Some(((name, a), b)) = differing_static {
            Some(format!("`{name}` ends as {a} against {b}"))
        } else {
            differing_array
                .map(|((name, _), _)| format!("the array `{name}` ends with other contents"))
        }
    }
}
