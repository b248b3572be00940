//! The passes that every allocator shares. They work on SSA-free TAC, and none knows which
//! allocator follows.

mod address_modes;
mod aliases;
mod branches;
mod dead_code;
mod dead_stores;
mod definitions;
mod delay;
mod expressions;
mod facts;
mod fold;
mod fold_floats;
mod fold_further;
mod increments;
mod invariants;
mod promote;
mod propagate;
mod recursion;
mod rotate;
mod scalars;
mod schedule;
mod share_objects;
mod tail_calls;
mod whole_program;
mod whole_words;

pub use whole_program::Start;

use crate::analysis::{CallGraph, Effects, Flow, ModRef, PointsTo, Pressure};
use crate::regalloc::Conventions;
use crate::tac::{Class, FuncId, Function, Global, GlobalId, Inst, Module, Operation, Var};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use delay::Delay;
use rayon::prelude::*;
use share_objects::share_objects;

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
            has_pointers_from_integers: module.has_pointers_from_integers,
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

/// Runs `pass` on every function, in parallel.
fn for_each_function(
    module: &mut Module,
    pointers: Option<&Pointers>,
    pass: impl Fn(&Context, &mut Function) + Sync,
) {
    let (shared, globals) = (Shared::new(module), &module.globals);
    let functions: Vec<_> = module.functions.iter_mut().collect();
    functions
        .into_par_iter()
        .for_each(|(id, function)| pass(&shared.context(globals, pointers, id), function));
}

/// Optimises a verified module, and splits its critical edges. What depends on K, which is nearly
/// all that `-O3` adds, is left for [`fit_to_registers`].
pub fn optimise(module: &mut Module, level: OptLevel) {
    for_each_function(module, None, |context, function| {
        if level > OptLevel::O0 {
            function.make_ordinary();
        }
        match level {
            OptLevel::O0 => share_objects(function),
            OptLevel::O1 => first_level(context, function),
            OptLevel::O2 | OptLevel::O3 => second_level(context, function, level),
        }
        function.split_critical_edges();
    });
}

fn first_level(context: &Context, function: &mut Function) {
    increments::postpone(function);
    simplify(context, function, OptLevel::O1);
    if rotate::rotate_loops(function) {
        simplify(context, function, OptLevel::O1);
    }
    share_objects(function);
    branches::orient(function);
}

fn second_level(context: &Context, function: &mut Function, level: OptLevel) {
    increments::postpone(function);
    simplify(context, function, OptLevel::O1);
    // An object that becomes variables may have held the only pointer to another.
    while scalars::replace_objects(function) {
        simplify(context, function, OptLevel::O1);
    }
    recursion::loop_instead_of_recursing(context.id, function, level);
    // A rotated loop runs its body at least once, so work can move to just before it.
    rotate::rotate_loops(function);
    simplify(context, function, OptLevel::O2);
    // At `-O3` these wait for inlining and unrolling, which turn more objects into variables.
    if level < OptLevel::O3 {
        share_objects(function);
        invariants::hoist(context, function);
    }
    simplify(context, function, OptLevel::O2);
    dead_stores::remove(context, function);
    dead_code::remove(function);
    branches::orient(function);
}

fn simplify(context: &Context, function: &mut Function, level: OptLevel) {
    branches::clean_up(function);
    propagate::propagate(context, function, level);
    branches::clean_up(function);
    dead_code::remove(function);
}

/// The passes that depend on the registers there are: statement order, tail calls and most of
/// `-O3`, which may remove functions. At any level, a tail call whose arguments need the stack
/// becomes a plain call. `None` if the module suits every convention as it is.
pub fn fit_to_registers(
    module: &Module,
    level: OptLevel,
    conventions: Conventions,
    start: Start,
) -> Option<Module> {
    let mut insts = module.functions.values().flat_map(Function::insts);
    if level < OptLevel::O2 && !insts.any(|inst| matches!(inst.op, Operation::TailCall(..))) {
        return None;
    }
    let mut fitted = module.clone();
    if level >= OptLevel::O3 {
        whole_program::optimise(&mut fitted, start, conventions);
    }
    for_each_function(&mut fitted, None, |context, function| {
        tail_calls::call_instead_of_jumping(function, conventions);
        if level >= OptLevel::O2 {
            let is_short =
                level >= OptLevel::O3 && is_short_of_registers(context, function, conventions);
            delay::delay_assignments(
                function,
                if is_short { Delay::Arithmetic } else { Delay::Copies },
            );
            expressions::order_by_need(function);
            schedule::lower_pressure(context, function, conventions);
            tail_calls::jump_instead_of_calling(function, conventions);
        }
    });
    Some(fitted)
}

/// Whether it has a call, or wants more integer registers than there are.
fn is_short_of_registers(context: &Context, function: &Function, conventions: Conventions) -> bool {
    let flow = Flow::new(function);
    let (mut pressure, mut is_short) = (Pressure::new(function, &flow, context.effects), false);
    for block in flow.cfg.blocks() {
        pressure.walk(block, |_, crossing| {
            is_short |= crossing.inst.op.is_call()
                || crossing.wanted(function, Class::Integer) > conventions.integer.k();
        });
    }
    is_short
}
