//! The passes that every allocator shares. They work on SSA-free TAC, and none knows which
//! allocator follows. `pipeline` has their order.

mod address_modes;
mod aliases;
mod branches;
mod clues;
mod coalesce;
mod dead_code;
mod dead_ends;
mod dead_stores;
mod definitions;
mod delay;
mod dynamic_frames;
mod expressions;
mod facts;
mod fold;
mod fold_floats;
mod fold_further;
mod increments;
mod invariants;
mod pipeline;
mod promote;
mod propagate;
mod recursion;
mod rotate;
mod rounds;
mod runner;
mod scalars;
mod schedule;
mod second_returns;
mod share_objects;
mod tail_calls;
#[cfg(test)]
mod testing;
mod whole_program;
mod whole_words;

pub use runner::Watcher;
pub use whole_program::Start;

use crate::analysis::{CallGraph, Effects, ModRef, PointsTo};
use crate::regalloc::Conventions;
use crate::tac::{FuncId, Function, Global, GlobalId, Inst, Module, Operation, Var};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use rayon::prelude::*;
use rounds::simplify;
use runner::Passes;

/// How much the shared passes do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum OptLevel {
    /// Nothing.
    O0,
    /// Folding, copy propagation, dead code, branch clean-up, loop rotation and address modes.
    #[default]
    O1,
    /// Also what removes traffic: redundant loads and stores, invariants, small aggregates as
    /// scalars, tail calls, and statement order.
    O2,
    /// Also what takes the whole program: inlining, points-to facts and memory in registers.
    O3,
}

/// What a pass may know of the rest of the program.
struct Context<'a> {
    /// The function that it works on.
    id: FuncId,
    globals: &'a PrimaryMap<GlobalId, Global>,
    effects: &'a Effects,
    /// The globals that a pointer may reach.
    is_exposed: &'a SecondaryMap<GlobalId, bool>,
    has_pointers_from_integers: bool,
    pointers: Option<&'a Pointers>,
}

impl Context<'_> {
    /// Whether the instruction may give the variable a new value.
    fn assigns(&self, function: &Function, inst: &Inst, var: Var) -> bool {
        let overwrites = |home| self.effects.overwrites(&inst.op, home);
        inst.dst == Some(var)
            || inst.op.is_call() && function.vars[var].home.is_some_and(overwrites)
    }
}

/// The part of a [`Context`] that stays true while passes and inlining change functions.
struct Shared {
    effects: Effects,
    is_exposed: SecondaryMap<GlobalId, bool>,
    has_pointers_from_integers: bool,
}

impl Shared {
    fn new(module: &Module) -> Self {
        Self {
            effects: Effects::new(module),
            is_exposed: aliases::exposed_globals(module),
            has_pointers_from_integers: module.has_casts(),
        }
    }

    fn context<'a>(
        &'a self,
        globals: &'a PrimaryMap<GlobalId, Global>,
        pointers: Option<&'a Pointers>,
        id: FuncId,
    ) -> Context<'a> {
        Context {
            id,
            globals,
            effects: &self.effects,
            is_exposed: &self.is_exposed,
            has_pointers_from_integers: self.has_pointers_from_integers,
            pointers,
        }
    }

    /// Runs `pass` on every function, in parallel.
    fn for_each_function(
        &self,
        module: &mut Module,
        pointers: Option<&Pointers>,
        pass: impl Fn(&Context, &mut Function) + Sync,
    ) {
        let globals = &module.globals;
        let functions: Vec<_> = module.functions.iter_mut().collect();
        functions
            .into_par_iter()
            .for_each(|(id, function)| pass(&self.context(globals, pointers, id), function));
    }
}

/// Where pointers lead, and what calls do there. It holds until a frame gains objects.
struct Pointers {
    points_to: PointsTo,
    mod_ref: ModRef,
}

impl Pointers {
    fn new(module: &Module, graph: &CallGraph, roots: &[FuncId]) -> Self {
        let points_to = PointsTo::new(module, graph, roots);
        Self { mod_ref: ModRef::new(module, graph, &points_to), points_to }
    }
}

/// Optimises a verified module, and splits its critical edges. What depends on K, which is nearly
/// all that `-O3` adds, is left for [`fit_to_registers`].
pub fn optimise(module: &mut Module, level: OptLevel) {
    pipeline::before_k(&mut Passes::new(module, &mut |_, _| {}), level);
}

/// The passes that depend on the registers there are: statement order, tail calls and most of
/// `-O3`, which may remove functions. At any level, a tail call whose arguments need the stack
/// becomes a plain call, and frames that grow get their base. `None` if the module suits every convention as it is.
pub fn fit_to_registers(
    module: &Module,
    level: OptLevel,
    conventions: Conventions,
    start: Start,
) -> Option<Module> {
    let makes_tail_calls =
        |it: &Function| it.insts().any(|inst| matches!(inst.op, Operation::TailCall(..)));
    let is_unfinished =
        |it: &Function| makes_tail_calls(it) || it.has_dynamic_frame() || it.calls_setjmp();
    if level < OptLevel::O2 && !module.functions.values().any(is_unfinished) {
        return None;
    }
    let mut fitted = module.clone();
    pipeline::for_k(&mut Passes::new(&mut fitted, &mut |_, _| {}), level, conventions, start);
    Some(fitted)
}

/// Runs all the passes of both, for a watcher.
pub fn watch_passes<'a>(
    module: &'a mut Module,
    level: OptLevel,
    conventions: Conventions,
    start: Start,
    watcher: &'a mut Watcher<'a>,
) {
    let mut passes = Passes::new(module, watcher);
    pipeline::before_k(&mut passes, level);
    passes.forget_analyses();
    pipeline::for_k(&mut passes, level, conventions, start);
}
