//! The order of the shared passes. `quadc compile --after NAME` prints the TAC after any of them.

use super::OptLevel::{self, O1, O2, O3};
use super::runner::Passes;
use super::whole_program::{self, Growth, Start, sites};
use super::{
    branches, clues, coalesce, dead_code, dead_ends, dead_stores, dynamic_frames, expressions,
    increments, invariants, recursion, rotate, rounds, schedule, second_returns, share_objects,
    tail_calls,
};
use crate::regalloc::Conventions;
use crate::tac::Function;

/// The passes that need no K. They run once for a program.
pub(super) fn before_k(passes: &mut Passes, level: OptLevel) {
    if level < O3 && clues::has_any(passes.module()) {
        passes.whole("clues", |module| _ = clues::remove(module));
    }
    // It comes first, since no other pass can see the way from a `longjmp` to its `setjmp`.
    if passes.module().functions.values().any(Function::calls_setjmp) {
        passes.each("setjmp", |_, function| second_returns::keep_latest(function));
    }
    if level >= O1 {
        passes.each("ordinary", |_, function| function.make_ordinary());
        passes.whole("dead-ends", dead_ends::cut_off);
        passes.each("increments", |_, function| increments::postpone(function));
        passes.each("simplify", |context, function| rounds::simplify(context, function, O1));
    }
    if level == O1 {
        passes.each("rotate", |context, function| rounds::rotate(context, function, O1));
    }
    if level >= O2 {
        passes.each("scalars", |context, function| rounds::scalars(context, function, O1));
        passes.each("recursion", |context, function| {
            recursion::loop_instead_of_recursing(context.id, function, level);
        });
        // A rotated loop runs its body at least once, so work can move to just before it.
        passes.each("rotate", |_, function| _ = rotate::rotate_loops(function));
        passes.each("reuse", |context, function| rounds::simplify(context, function, O2));
    }
    // At `-O3` these two wait for inlining and unrolling, which turn more objects into variables.
    if level < O3 {
        passes.each("share", |_, function| share_objects::share_objects(function));
    }
    if level == O2 {
        passes.each("hoist", invariants::hoist);
    }
    if level >= O3 && passes.module().functions.values().any(|it| it.restricted().next().is_some())
    {
        passes.each("restrict", invariants::hoist_while_restricted);
    }
    if level >= O2 {
        passes.each("reuse", |context, function| rounds::simplify(context, function, O2));
        passes.each("dead-stores", dead_stores::remove);
        passes.each("dead-code", |_, function| dead_code::remove(function));
    }
    if level >= O1 {
        passes.each("orient", |_, function| branches::orient(function));
    }
    // The program can be saved as TAC here, and must mean the same when it is read again.
    if level >= O1 && passes.module().functions.values().any(Function::calls_setjmp) {
        passes.each("setjmp", |_, function| second_returns::keep_as_it_was(function));
    }
    passes.each("split-edges", |_, function| function.split_critical_edges());
}

/// The passes that need K. They run once for each, and every allocator gets their result.
pub(super) fn for_k(passes: &mut Passes, level: OptLevel, conventions: Conventions, start: Start) {
    if level >= O3 {
        passes.whole("constants", |module| whole_program::spread_constants(module, start));
        passes.whole("claims", sites::claim_at_calls);
        let growth = Growth::allowed_for(passes.module());
        // The second round finds the calls that the first has made direct, and the recursion that
        // it has made tight.
        for _ in 0..2 {
            passes.whole("inline", |it| whole_program::inline(it, start, conventions, growth));
            passes.whole("constants", |module| whole_program::spread_constants(module, start));
        }
        passes.whole("unroll", |module| whole_program::unroll(module, growth));
        passes.each("share", |_, function| share_objects::share_objects(function));

        passes.whole("sites", sites::number);
        passes.analyse_pointers(start);
        passes.each("reuse", |context, function| rounds::simplify(context, function, O3));
        passes.each("hoist", invariants::hoist);
        passes.each("reuse", |context, function| rounds::simplify(context, function, O3));
        passes.each("promote", |context, function| rounds::promote(context, function, conventions));
        passes.each("dead-stores", dead_stores::remove);
        passes.whole("clues", whole_program::remove_clues);
        passes.each("branches", |_, function| branches::clean_up(function));
        passes.each("dead-code", |_, function| dead_code::remove(function));
        // What was known of pointers went with the clues.
        passes.analyse_pointers(start);
        passes.each("coalesce", |context, it| coalesce::coalesce(context, it, conventions));
        passes.each("branches", |_, function| branches::clean_up(function));
        passes.each("orient", |_, function| branches::orient(function));
        passes.each("split-edges", |_, function| function.split_critical_edges());
        passes.forget_analyses();
    }
    passes.each("plain-calls", |_, it| tail_calls::call_instead_of_jumping(it, conventions));
    if level >= O2 {
        passes.each("delay", |context, it| rounds::delay(context, it, level, conventions));
        passes.each("expressions", |_, function| expressions::order_by_need(function));
        passes.each("schedule", |context, it| schedule::lower_pressure(context, it, conventions));
        passes.each("tail-calls", |_, it| tail_calls::jump_instead_of_calling(it, conventions));
    }
    // These two settle what a frame holds, so they come last.
    if passes.module().functions.values().any(Function::calls_setjmp) {
        passes.each("setjmp", |_, function| second_returns::keep_as_it_was(function));
    }
    if passes.module().functions.values().any(Function::has_dynamic_frame) {
        passes.each("dynamic-frames", |_, function| dynamic_frames::give_a_base(function));
    }
}
