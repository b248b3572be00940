//! The last stage of compiling. For each function and class of registers: pose its problem,
//! allocate and check. Then generate and link.

use super::compiled::{CannotRun, Compiled, Optimum};
use super::faults::{AllocatorFault, Refusal, allocate, refuse};
use super::fitted::Fitted;
use super::profile::Profile;
use super::working::Working;
use anyhow::Result;
use cranelift_entity::{PrimaryMap, SecondaryMap};
use quadc_backend::{Allocated, ClassAllocation, FunctionCode, Mode, generate, link};
use quadc_midend::annotate::check_and_label;
use quadc_midend::pose::ProblemBuilder;
use quadc_midend::regalloc::{Allocator, Bound, Log, Promises};
use quadc_midend::tac::FuncId;
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU32, Ordering};

/// The functions whose [`Working`] is kept.
pub(crate) type Shown = SecondaryMap<FuncId, bool>;

/// One allocator's code for a whole program, and what is known of how it came about.
pub(crate) struct Build {
    pub compiled: Compiled,
    pub codes: PrimaryMap<FuncId, FunctionCode>,
    /// For the functions that are shown: one for each class.
    pub workings: PrimaryMap<FuncId, Vec<Working>>,
    /// For each instruction, how often the allocator took it to run.
    pub frequencies: Vec<u64>,
    /// Those that the allocator used on any function, if it has any to switch on.
    pub extensions: Option<BTreeSet<&'static str>>,
}

pub(super) struct Builder<'a> {
    pub fitted: &'a Fitted<'a>,
    pub promises: &'a Promises,
    pub allocator: &'a dyn Allocator,
    pub profile: Option<&'a Profile>,
    pub mode: Mode,
    pub shown: &'a Shown,
}

struct BuiltFunction {
    code: FunctionCode,
    /// For each class.
    bounds: Vec<Option<Bound>>,
    workings: Vec<Working>,
    frequencies: Vec<u64>,
    extensions: Option<Vec<&'static str>>,
}

impl Builder<'_> {
    pub fn build(&self) -> Result<Build> {
        let Fitted { program, module, entry, conventions, .. } = self.fitted;
        let functions = self.build_functions()?;
        let profile_trap = self.profile.and_then(|profile| profile.trap.clone());
        let mut optimum = optimum(&functions);
        if profile_trap.is_some() {
            optimum = optimum.map(Optimum::after_a_trap);
        }

        let (mut codes, mut workings, mut frequencies) = (Vec::new(), Vec::new(), Vec::new());
        let mut extensions: Option<BTreeSet<_>> = None;
        for function in functions {
            if let Some(own) = function.extensions {
                extensions.get_or_insert_default().extend(own);
            }
            codes.push(function.code);
            workings.push(function.workings);
            frequencies.extend(function.frequencies);
        }

        let code = link(module, &mut codes, *entry, *conventions);
        let compiled = Compiled::new(code, &program.options, CannotRun::of(self.fitted))?;
        Ok(Build {
            compiled: Compiled { optimum, profile_trap, ..compiled },
            codes: codes.into(),
            workings: workings.into(),
            frequencies,
            extensions,
        })
    }

    /// The error is that of the first function to fail, whatever the timing; but one that is shown
    /// goes before the others.
    fn build_functions(&self) -> Result<Vec<BuiltFunction>, AllocatorFault> {
        let module = &self.fitted.module;
        let poser = ProblemBuilder::new(module, self.promises);
        let first_failure = AtomicU32::new(u32::MAX);
        let build_function = |id: FuncId| {
            if id.as_u32() > first_failure.load(Ordering::Relaxed) && !self.shown[id] {
                return None;
            }
            let result = self.build_function(&poser, id);
            if result.is_err() {
                first_failure.fetch_min(id.as_u32(), Ordering::Relaxed);
            }
            Some(result)
        };
        let ids: Vec<FuncId> = module.functions.keys().collect();
        let mut results: Vec<_> = ids.into_par_iter().filter_map(build_function).collect();
        results.sort_by_key(|result| !result.as_ref().is_err_and(|fault| self.shown[fault.id]));
        results.into_iter().collect()
    }

    fn build_function(
        &self,
        poser: &ProblemBuilder,
        id: FuncId,
    ) -> Result<BuiltFunction, AllocatorFault> {
        let Fitted { module, conventions, .. } = self.fitted;
        let function = &module.functions[id];
        let (mut classes, mut logs) = (Vec::new(), Vec::new());
        for &class in function.classes() {
            // Pose.
            let problem = poser.build(id, class, self.profile.map(|it| &it.frequencies[id]));
            // Allocate.
            let mut log = if self.shown[id] { Log::recording() } else { Log::default() };
            let allocation = allocate(self.allocator, id, &problem, &mut log)?;
            // Check. That also finds the variable which each edit moves.
            match check_and_label(&problem, &allocation) {
                Ok(labels) => classes.push(ClassAllocation { problem, allocation, labels }),
                Err(error) => {
                    let refusal = Refusal { working: Working { problem, allocation, log }, error };
                    return Err(refuse(self.allocator.name(), module, id, refusal));
                }
            }
            logs.push(log);
        }

        // Generate.
        let (conventions, promise) = (*conventions, self.promises.of(id));
        let allocated = Allocated { module, function, conventions, promise, classes: &classes };
        let code = generate(allocated, self.mode);
        let frequency = |&op| classes[0].problem.op(op).frequency as u64;
        let frequencies = code.ops.iter().map(frequency).collect();
        let bounds = classes.iter().map(|own| own.allocation.bound()).collect();
        let extensions = classes[0].allocation.extensions().map(Vec::from);
        let mut workings = Vec::new();
        if self.shown[id] {
            for (ClassAllocation { problem, allocation, .. }, log) in classes.into_iter().zip(logs)
            {
                workings.push(Working { problem, allocation, log });
            }
        }
        Ok(BuiltFunction { code, bounds, workings, frequencies, extensions })
    }
}

/// The sum of the problems' bounds, if each has one.
fn optimum(functions: &[BuiltFunction]) -> Option<Optimum> {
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
    Some(Optimum::new(predicted, lower_bound))
}
