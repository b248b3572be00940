//! For each function and class of registers: pose its problem, allocate and check. Then generate
//! and link.

use super::compiled::{Compiled, Estimate, Optimum};
use super::faults::{AllocatorFault, Refusal, allocate, refuse};
use crate::program::Program;
use anyhow::{Result, anyhow, bail};
use cranelift_entity::PrimaryMap;
use quadc_backend::{Allocated, ClassAllocation, FunctionCode, Mode, generate, link};
use quadc_midend::analysis::Frequencies;
use quadc_midend::annotate::check_and_label;
use quadc_midend::checker::check_promises;
use quadc_midend::conventions::{self, Choice};
use quadc_midend::passes::{Start, fit_to_registers};
use quadc_midend::pose::ProblemBuilder;
use quadc_midend::regalloc::{
    Allocation, Allocator, Bound, Conventions, Event, Log, Op, Problem, Promises,
};
use quadc_midend::tac::{self, Class, FuncId, Function, Module, Printer};
use rayon::prelude::*;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// A program as every allocator gets it, for one K.
pub(crate) struct Target<'a> {
    pub program: &'a Program,
    pub module: Arc<Module>,
    pub conventions: Conventions,
    /// Each function's own convention, if they differ. The first build chooses them.
    pub choice: OnceLock<Option<Choice>>,
    /// Why its costs are estimated, if they are. Every allocator then gets that estimate as its profile.
    pub why_estimated: Option<String>,
}

/// Frequencies for the whole run: true ones, unless the target's costs are estimated.
pub(crate) struct Profile {
    pub frequencies: PrimaryMap<FuncId, Frequencies>,
    /// What ended the run, if it did not finish.
    pub trap: Option<String>,
}

pub(crate) struct Build {
    pub compiled: Compiled,
    pub codes: PrimaryMap<FuncId, FunctionCode>,
    /// For the functions that were asked for: one for each class.
    pub workings: PrimaryMap<FuncId, Vec<Working>>,
    /// Spent in the allocator itself, on all the functions together.
    pub allocation_time: Duration,
}

/// How one class of one function was allocated.
pub(crate) struct Working {
    pub problem: Problem,
    pub allocation: Allocation,
    pub log: Log,
}

impl Working {
    /// An event in words. Alone, it cannot know which class its register is of.
    pub fn describe(&self, event: &Event) -> String {
        event.describe(|reg| self.problem.describe(reg.into()))
    }
}

struct BuiltFunction {
    code: FunctionCode,
    /// For each class.
    bounds: Vec<Option<Bound>>,
    workings: Vec<Working>,
    allocation_time: Duration,
    /// If costs are estimated, the frequency of each statement.
    executions: Vec<u64>,
}

impl Program {
    pub(crate) fn target(&self, k: usize) -> Result<Target<'_>> {
        let conventions = self.options.conventions(k)?;
        self.check_precoloured(k)?;
        let entry = self.entry()?.map(|id| self.module.functions[id].name.as_str());
        let set: Vec<&str> = self.options.set.iter().map(|(name, _)| name.as_str()).collect();
        let fitted =
            fit_to_registers(&self.module, self.level, conventions, Start { entry, set: &set });
        if let Some(fitted) = fitted.as_ref().filter(|_| cfg!(debug_assertions)) {
            tac::verify(fitted)?;
        }
        Ok(Target {
            program: self,
            module: fitted.map_or_else(|| self.module.clone(), Arc::new),
            conventions,
            choice: OnceLock::new(),
            why_estimated: self.cannot_run.clone(),
        })
    }

    /// For a command that gives costs. Pass what [`Self::why_estimated`] found, which may take a run.
    pub(crate) fn target_to_weigh(
        &self,
        k: usize,
        why_estimated: Option<&str>,
    ) -> Result<Target<'_>> {
        Ok(Target { why_estimated: why_estimated.map(Into::into), ..self.target(k)? })
    }

    fn check_precoloured(&self, k: usize) -> Result<()> {
        for function in self.module.functions.values() {
            let precoloured = function.exercise.iter().flat_map(|it| &it.precoloured);
            if let Some(&(var, number)) = precoloured.max_by_key(|it| it.1).filter(|it| it.1 > k) {
                let name = function.vars[var].name.as_deref().unwrap_or_default();
                bail!("`{name}` is precoloured with register {number}, but K is only {k}");
            }
        }
        Ok(())
    }
}

impl Target<'_> {
    pub fn k(&self) -> usize {
        self.conventions.integer.k()
    }

    /// Functions are numbered as here, not as in the program: `-O3` removes some.
    pub fn function(&self, name: &str) -> Option<FuncId> {
        self.module.functions.iter().find(|(_, function)| function.name == name).map(|(id, _)| id)
    }

    /// The function of that name, or else the one that has most of its code inlined.
    pub fn function_with_code_of(&self, name: &str) -> Result<FuncId> {
        let share = |function: &Function| {
            let sources = function.insts().filter_map(|inst| inst.site.inlined_from);
            sources.filter(|&id| *self.module.inlined[id] == *name).count()
        };
        let hosts = self.module.functions.iter().map(|(id, function)| (share(function), id));
        let host = || hosts.filter(|&(share, _)| share > 0).max().map(|(_, id)| id);
        self.function(name).or_else(host).ok_or_else(|| {
            anyhow!("-O3 leaves no code of `{name}`: it is never called, or all of it folds away")
        })
    }

    /// The same for every allocator, so a profile counts only if they all get it.
    fn promises(&self, profile: Option<&Profile>) -> Promises {
        let options = &self.program.options;
        if self.choice.get().is_none() {
            let shared = profile.filter(|_| options.profile).map(|profile| &profile.frequencies);
            let choose = || conventions::choose(&self.module, self.conventions, shared);
            // This runs in parallel, so no lock may be held. If two builds both choose, they agree.
            _ = self.choice.set(options.chooses_conventions().then(choose));
        }
        self.chosen().map_or(Promises::uniform(self.conventions), |choice| choice.promises.clone())
    }

    /// Set after a build, if each function has its own convention.
    pub fn chosen(&self) -> Option<&Choice> {
        self.choice.get()?.as_ref()
    }

    /// Keeps the working of the functions that `is_shown`.
    pub fn build(
        &self,
        allocator: &dyn Allocator,
        profile: Option<&Profile>,
        mode: Mode,
        is_shown: impl Fn(FuncId) -> bool + Sync,
    ) -> Result<Build> {
        let promises = self.promises(profile);
        check_promises(&self.module, &promises)?;

        let functions = self.build_functions(&promises, allocator, profile, mode, is_shown)?;

        let profile_trap = profile.and_then(|profile| profile.trap.clone());
        let optimum = optimum(&functions, profile_trap.is_some());
        let allocation_time = functions.iter().map(|it| it.allocation_time).sum();
        let estimate = self.why_estimated.clone().map(|reason| Estimate {
            reason,
            executions: functions.iter().flat_map(|it| &it.executions).copied().collect(),
        });
        let (mut codes, workings) =
            functions.into_iter().map(|it| (it.code, it.workings)).unzip::<_, _, Vec<_>, Vec<_>>();
        let program = self.program;
        let entry =
            program.entry()?.and_then(|id| self.function(&program.module.functions[id].name));
        let code = link(&self.module, &mut codes, entry, self.conventions);
        let no_entry = entry.is_none().then(|| {
            format!(
                "{} has no `main`; name a function with --entry{}",
                program.name(),
                program.list_functions()
            )
        });
        let cannot_run = program.cannot_run.as_ref().map(|reason| {
            format!(
                "{}: {reason}\n  `explain` and `compare` give its costs by estimated frequency",
                program.name()
            )
        });
        let compiled = Compiled::new(code, &program.options, optimum, cannot_run.or(no_entry))?;
        Ok(Build {
            compiled: Compiled { profile_trap, estimate, ..compiled },
            codes: codes.into(),
            workings: workings.into(),
            allocation_time,
        })
    }

    /// What each function's allocator is given, for each class.
    pub fn problems(&self, profile: Option<&Profile>) -> Vec<Problem> {
        let promises = self.promises(profile);
        let (builder, mut problems) = (ProblemBuilder::new(&self.module, &promises), Vec::new());
        for (id, function) in &self.module.functions {
            for &class in function.classes() {
                problems.push(builder.build(id, class, profile.map(|it| &it.frequencies[id])));
            }
        }
        problems
    }

    /// The error is that of the first function to fail, whatever the timing; but one that is shown
    /// goes before the others.
    fn build_functions(
        &self,
        promises: &Promises,
        allocator: &dyn Allocator,
        profile: Option<&Profile>,
        mode: Mode,
        is_shown: impl Fn(FuncId) -> bool + Sync,
    ) -> Result<Vec<BuiltFunction>, AllocatorFault> {
        let builder = ProblemBuilder::new(&self.module, promises);
        let first_failure = AtomicU32::new(u32::MAX);
        let build_function = |id: FuncId| {
            if id.as_u32() > first_failure.load(Ordering::Relaxed) && !is_shown(id) {
                return None;
            }
            let pose = |class| builder.build(id, class, profile.map(|it| &it.frequencies[id]));
            let result = self.build_function(id, pose, allocator, mode, is_shown(id));
            if result.is_err() {
                first_failure.fetch_min(id.as_u32(), Ordering::Relaxed);
            }
            Some(result)
        };
        let ids: Vec<FuncId> = self.module.functions.keys().collect();
        let mut results: Vec<_> = ids.into_par_iter().filter_map(build_function).collect();
        results.sort_by_key(|result| !result.as_ref().is_err_and(|fault| is_shown(fault.id)));
        results.into_iter().collect()
    }

    fn build_function(
        &self,
        id: FuncId,
        pose: impl Fn(Class) -> Problem,
        allocator: &dyn Allocator,
        mode: Mode,
        is_shown: bool,
    ) -> Result<BuiltFunction, AllocatorFault> {
        let (module, function) = (&*self.module, &self.module.functions[id]);
        let (mut classes, mut logs) = (Vec::new(), Vec::new());
        let mut allocation_time = Duration::ZERO;
        for &class in function.classes() {
            let problem = pose(class);
            let mut log = if is_shown { Log::recording() } else { Log::default() };
            let start = Instant::now();
            let allocation = allocate(allocator, id, &problem, &mut log)?;
            allocation_time += start.elapsed();
            let labels = match check_and_label(&problem, &allocation) {
                Ok(labels) => labels,
                Err(error) => {
                    let working = Working { problem, allocation, log };
                    return Err(refuse(allocator.name(), module, id, Refusal { working, error }));
                }
            };
            classes.push(ClassAllocation { problem, allocation, labels });
            logs.push(log);
        }
        let allocated =
            Allocated { module, function, conventions: self.conventions, classes: &classes };
        let code = generate(allocated, mode);
        let ops = code.ops.iter().filter(|_| self.why_estimated.is_some());
        let executions = ops.map(|&op| classes[0].problem.op(op).frequency as u64).collect();
        let bounds = classes.iter().map(|own| own.allocation.bound()).collect();
        let shown = classes.into_iter().zip(logs).filter(|_| is_shown);
        let workings = shown.map(|(own, log)| Working {
            problem: own.problem,
            allocation: own.allocation,
            log,
        });
        Ok(BuiltFunction {
            code,
            bounds,
            workings: workings.collect(),
            allocation_time,
            executions,
        })
    }
}

/// The sum of the problems' bounds, if each has one.
fn optimum(functions: &[BuiltFunction], profile_trapped: bool) -> Option<Optimum> {
    let (mut predicted, mut lower_bound) = (0, 0);
    for function in functions {
        // The link, stack arguments and high words lie outside the problems.
        predicted += function.code.convention_traffic as u64;
        lower_bound += function.code.convention_traffic as u64;
        for &bound in &function.bounds {
            predicted += bound?.predicted;
            lower_bound += bound?.least;
        }
    }
    let proven = predicted == lower_bound && !profile_trapped;
    let lower_bound = if profile_trapped { 0 } else { lower_bound };
    Some(Optimum { predicted, lower_bound, proven, profile_trapped, contradicted: false })
}

/// An op as TAC.
pub(crate) fn op_text(printer: &Printer, function: &Function, op: &Op) -> String {
    let inst = &function.blocks[op.origin.block][op.origin.index];
    match (
        op.origin.early_operand(function).map(|it| printer.operand(it)),
        op.origin.stack_argument,
    ) {
        (Some(operand), Some(index)) => format!("argument {} = {operand}", index + 1),
        (Some(operand), None) => format!("callee = {operand}"),
        (None, _) => printer.inst(inst),
    }
}
