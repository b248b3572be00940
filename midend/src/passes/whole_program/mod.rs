//! `-O3`: the passes that take the whole program, and know K.
//!
//! They assume that a run starts at the entry function, and that nothing but the program and
//! `--set` gives its globals their values. Code that has no entry keeps every function as a root.

mod constant_globals;
mod direct_calls;
mod inline;
mod inline_plan;
mod parameters;
mod reachable;
mod rehearsal;
mod unroll;

use super::promote::Links;
use super::{
    Context, OptLevel, Pointers, branches, dead_code, dead_stores, for_each_function, invariants,
    promote, recursion, rotate, scalars, share_objects, simplify, whole_words,
};
use crate::analysis::CallGraph;
use crate::regalloc::Conventions;
use crate::tac::{FuncId, Function, Module};

/// Inlining and unrolling may each add as many instructions as the program has, or so many if that
/// is more.
const LEAST_GROWTH: usize = 1500;
/// The second round finds the calls that the first has made direct, and the recursion that it has
/// made tight.
const INLINING_ROUNDS: usize = 2;
/// A pointer that one round has put in a variable leads to more places in the next.
const PROMOTION_ROUNDS: [Links; 3] = [Links::Steps, Links::Steps, Links::Copies];

/// What is known about how the program will be run.
#[derive(Clone, Copy, Default)]
pub struct Start<'a> {
    /// The function that a run starts in.
    pub entry: Option<&'a str>,
    /// The names that are given first values from outside, with those.
    pub set: &'a [(String, i64)],
}

impl Start<'_> {
    /// The functions that may be called from outside.
    fn roots(self, module: &Module) -> Vec<FuncId> {
        let is_root = |function: &Function| self.entry.is_none_or(|name| name == function.name);
        module.functions.iter().filter(|(_, it)| is_root(it)).map(|(id, _)| id).collect()
    }
}

fn size(module: &Module) -> usize {
    module.functions.values().map(Function::size).sum()
}

pub(super) fn optimise(module: &mut Module, start: Start, conventions: Conventions) {
    spread_constants(module, start);
    let growth = size(module).max(LEAST_GROWTH);

    let limit = size(module) + growth;
    for _ in 0..INLINING_ROUNDS {
        let room = limit.saturating_sub(size(module));
        let plan = inline_plan::plan(module, &start.roots(module), conventions, room);
        inline::carry_out(module, &plan, tidy);
        spread_constants(module, start);
    }

    // Each function gets a share of the growth by its size.
    let total = size(module);
    for_each_function(module, None, |context, function| {
        unroll::unroll_loops(context, function, growth * function.size() / total);
        tidy(context, function);
        share_objects(function);
    });

    let pointers = analyse_pointers(module, start);
    for_each_function(module, Some(&pointers), |context, function| {
        keep_memory_in_registers(context, function, conventions);
    });
}

fn analyse_pointers(module: &Module, start: Start) -> Pointers {
    Pointers::new(module, &CallGraph::new(module), &start.roots(module))
}

/// Drops what cannot run, and folds what is the same in every run.
fn spread_constants(module: &mut Module, start: Start) {
    reachable::remove_unreachable_functions(module, start);
    let mut changed = constant_globals::fold(module, &analyse_pointers(module, start), start);
    parameters::remove_needless(module, &start.roots(module), &mut changed);
    for_each_function(module, None, |context, function| {
        if changed[context.id] {
            tidy(context, function);
        }
    });
    direct_calls::make_direct(module);
    reachable::remove_unreachable_functions(module, start);
}

/// Simplifies a function that has got new code or new constants.
fn tidy(context: &Context, function: &mut Function) {
    // The first round decides branches and merges blocks, which shows the second more constants.
    simplify(context, function, OptLevel::O3);
    simplify(context, function, OptLevel::O3);
    whole_words::widen_overlapping_accesses(function);
    while scalars::replace_objects(function) {
        simplify(context, function, OptLevel::O3);
    }
    recursion::loop_instead_of_recursing(context.id, function, OptLevel::O3);
    if rotate::rotate_loops(function) {
        simplify(context, function, OptLevel::O3);
    }
}

fn keep_memory_in_registers(context: &Context, function: &mut Function, conventions: Conventions) {
    simplify(context, function, OptLevel::O3);
    invariants::hoist(context, function);
    simplify(context, function, OptLevel::O3);
    let mut last_without_gain = None;
    for links in PROMOTION_ROUNDS {
        if last_without_gain == Some(links) {
            continue;
        }
        match promote::promote_places(context, function, conventions, links) {
            true => simplify(context, function, OptLevel::O3),
            false => last_without_gain = Some(links),
        }
    }
    dead_stores::remove(context, function);
    branches::clean_up(function);
    dead_code::remove(function);
    branches::orient(function);
    function.split_critical_edges();
}
