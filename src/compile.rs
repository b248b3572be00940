//! The back half of the pipeline: pose each function's problem, allocate, check, generate, link.

use crate::options::Options;
use crate::profile::{Profile, profile};
use crate::program::{Program, place};
use anyhow::{Context, Result, anyhow, bail};
use quadc_backend::{Allocated, FunctionCode, Mode, generate, link};
use quadc_midend::annotate::check_and_label;
use quadc_midend::checker::CheckError;
use quadc_midend::passes::fit_to_registers;
use quadc_midend::pose::ProblemBuilder;
use quadc_midend::regalloc::{Allocation, Allocator, Convention, Log, Op, Problem};
use quadc_midend::tac::{FuncId, Function, Module, Printer};
use rayon::prelude::*;
use serde::Serialize;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

/// Machine code, ready to run. It displays as a listing.
pub struct Compiled {
    pub(crate) code: quadc_vm::Program,
    pub(crate) options: Options,
    pub(crate) optimum: Option<Optimum>,
    /// What ended the run that it was profiled on, if that did not finish.
    pub(crate) profile_trap: Option<String>,
    /// Why it cannot run, if no function is the entry.
    pub(crate) no_entry: Option<String>,
}

/// What `optimal` proved about the allocator traffic of the profiled run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Optimum {
    /// What its model says that this allocation costs.
    pub predicted: u64,
    /// No allocation costs less.
    pub lower_bound: u64,
    /// Whether the two are equal, so that this allocation is optimal.
    pub proven: bool,
    /// Whether the profiled run ended in a trap. Its counts are then not exact, and nothing is proven.
    pub profile_trapped: bool,
}

impl Compiled {
    /// Reads a listing. `name` is the file's name in messages.
    pub fn from_listing(name: &str, text: &str, options: &Options) -> Result<Self> {
        let mut code = quadc_vm::parse_listing(name, text).map_err(|mut error| {
            error.message = error.stray.map_or(error.message, quadc_midend::describe_stray);
            anyhow!("{name}:{error}")
        })?;
        let index_of =
            |wanted: &str| code.functions.iter().position(|function| function.name == wanted);
        if let Some(wanted) = &options.entry {
            let function =
                index_of(wanted).ok_or_else(|| anyhow!("{name} has no function `{wanted}`"))?;
            let own = code.entry.take().filter(|entry| entry.function == function);
            code.entry = own.or(Some(quadc_vm::Entry { function, arguments: Vec::new() }));
        }
        let is_unclear = code.entry.is_none() && code.functions.len() > 1;
        Self::new(
            code,
            options,
            None,
            is_unclear.then(|| format!("{name} has no `.entry`; name a function with --entry")),
        )
    }

    fn new(
        mut code: quadc_vm::Program,
        options: &Options,
        optimum: Option<Optimum>,
        no_entry: Option<String>,
    ) -> Result<Self> {
        for (name, value) in &options.set {
            code.set(name, *value).with_context(|| format!("cannot set `{name}` to {value}"))?;
        }
        Ok(Self { code, options: options.clone(), optimum, profile_trap: None, no_entry })
    }

    /// Set if the allocator was `optimal`.
    pub fn optimum(&self) -> Option<Optimum> {
        self.optimum
    }
}

impl fmt::Display for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.code.fmt(f)
    }
}

impl Program {
    /// Allocates `k` registers, proves the allocation right, and generates code.
    pub fn compile(&self, allocator: &dyn Allocator, k: usize) -> Result<Compiled> {
        let target = self.target(k)?;
        let profile = target.profile_for(allocator)?;
        Ok(target.build(allocator, profile.as_ref(), Mode::Compact, |_| false)?.compiled)
    }

    pub(crate) fn target(&self, k: usize) -> Result<Target<'_>> {
        let convention = Convention::new(k, self.options.callee_saved)?;
        let fitted = fit_to_registers(&self.module, self.level, convention);
        Ok(Target {
            program: self,
            module: fitted.map_or_else(|| self.module.clone(), Arc::new),
            convention,
        })
    }
}

/// A program as every allocator gets it, for one K.
pub(crate) struct Target<'a> {
    pub program: &'a Program,
    pub module: Arc<Module>,
    pub convention: Convention,
}

pub(crate) struct Build {
    pub compiled: Compiled,
    /// By function.
    pub codes: Vec<FunctionCode>,
    pub workings: Vec<Option<Working>>,
}

/// How one function was allocated.
pub(crate) struct Working {
    pub problem: Problem,
    pub allocation: Allocation,
    pub log: Log,
}

impl Target<'_> {
    pub fn wants_profile(&self, allocator: &dyn Allocator) -> bool {
        self.program.options.profile || allocator.needs_profile()
    }

    pub fn profile_for(&self, allocator: &dyn Allocator) -> Result<Option<Profile>> {
        self.wants_profile(allocator).then(|| profile(self)).transpose()
    }

    /// Keeps the working of the functions that `is_shown`.
    pub fn build(
        &self,
        allocator: &dyn Allocator,
        profile: Option<&Profile>,
        mode: Mode,
        is_shown: impl Fn(FuncId) -> bool + Sync,
    ) -> Result<Build> {
        let module = &*self.module;
        let builder = ProblemBuilder::new(module, self.convention);
        let build_function = |id: FuncId| {
            let function = &module.functions[id];
            let problem = builder.build(id, profile.map(|profile| &profile.frequencies[id]));
            let mut log = if is_shown(id) { Log::recording() } else { Log::default() };
            let allocation = allocate(allocator, &problem, &mut log)?;
            let labels = check_and_label(&problem, &allocation)
                .map_err(|error| self.refusal(allocator, function, &problem, &error))?;
            let code = generate(
                Allocated {
                    module,
                    function,
                    problem: &problem,
                    allocation: &allocation,
                    labels: &labels,
                },
                mode,
            );
            let bound = allocation.bound().map(|it| {
                [it.predicted, it.least].map(|cost| cost + code.convention_traffic as u64)
            });
            Ok((code, (bound, is_shown(id).then_some(Working { problem, allocation, log }))))
        };
        // Every function is tried, so that the error is the first one's whatever the timing.
        let results: Vec<Result<_>> = module
            .functions
            .keys()
            .collect::<Vec<_>>()
            .into_par_iter()
            .map(build_function)
            .collect();
        let (mut codes, (bounds, workings)): (Vec<_>, (Vec<_>, Vec<_>)) =
            results.into_iter().collect::<Result<_>>()?;

        let total = |which: usize| {
            bounds.iter().map(|bound| Some(bound.as_ref()?[which])).sum::<Option<u64>>()
        };
        let profile_trap = profile.and_then(|profile| profile.trap.clone());
        let profile_trapped = profile_trap.is_some();
        let optimum = total(0).zip(total(1)).map(|(predicted, lower_bound)| Optimum {
            predicted,
            lower_bound: if profile_trapped { 0 } else { lower_bound },
            proven: predicted == lower_bound && !profile_trapped,
            profile_trapped,
        });
        let (program, entry) = (self.program, self.program.entry()?);
        let no_entry = entry.is_none().then(|| {
            format!(
                "{} has no `main`; name a function with --entry{}",
                program.name(),
                program.list_functions()
            )
        });
        let code = link(module, &mut codes, entry, self.convention);
        Ok(Build {
            compiled: Compiled {
                profile_trap,
                ..Compiled::new(code, &program.options, optimum, no_entry)?
            },
            codes,
            workings,
        })
    }

    fn refusal(
        &self,
        allocator: &dyn Allocator,
        function: &Function,
        problem: &Problem,
        error: &CheckError,
    ) -> anyhow::Error {
        let (module, op) = (&*self.module, problem.op(error.op));
        let position = op.origin.position;
        let source = module.files[position.file as usize]
            .lines
            .get(&position.line)
            .map_or("", |line| line.trim());
        anyhow!(
            "`{}` gave a wrong allocation for `{}`, so it was not run\n  {error}\n  at op {}: {}\n  from {}: {source}",
            allocator.name(),
            function.name,
            error.op.as_u32(),
            op_text(&Printer::new(module, &module.global_names(), function), function, op),
            place(module, position),
        )
    }
}

fn allocate(allocator: &dyn Allocator, problem: &Problem, log: &mut Log) -> Result<Allocation> {
    let (name, function) = (allocator.name(), problem.name());
    match catch_unwind(AssertUnwindSafe(|| allocator.allocate(problem, log))) {
        Ok(Ok(allocation)) => Ok(allocation),
        Ok(Err(error)) => bail!("`{name}` failed on `{function}`: {error}"),
        Err(_) => bail!("`{name}` panicked on `{function}`"),
    }
}

/// An op as TAC.
pub(crate) fn op_text(printer: &Printer, function: &Function, op: &Op) -> String {
    let inst = &function.blocks[op.origin.block][op.origin.index];
    match op.origin.stack_argument {
        Some(index) => {
            format!("argument {} = {}", index + 1, printer.operand(inst.op.operands()[index]))
        }
        None => printer.inst(inst),
    }
}
