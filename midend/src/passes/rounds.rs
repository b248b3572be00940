//! The steps of the pipeline that take several passes, each of which makes work for the next.

use super::delay::{Delay, delay_assignments};
use super::promote::{Links, promote_places};
use super::{Context, OptLevel, branches, dead_code, propagate, recursion, whole_words};
use crate::analysis::{Flow, Pressure};
use crate::regalloc::Conventions;
use crate::tac::{Class, Function};

/// A pointer that one round has put in a variable leads to more places in the next.
const PROMOTION_ROUNDS: [Links; 3] = [Links::Steps, Links::Steps, Links::Copies];

/// Propagates what the level allows, and clears away what that leaves unused.
pub(super) fn simplify(context: &Context, function: &mut Function, level: OptLevel) {
    branches::clean_up(function);
    propagate::propagate(context, function, level);
    branches::clean_up(function);
    dead_code::remove(function);
}

/// The test in front of a rotated loop can often be decided.
pub(super) fn rotate(context: &Context, function: &mut Function, level: OptLevel) {
    if super::rotate::rotate_loops(function) {
        simplify(context, function, level);
    }
}

/// An object that becomes variables may have held the only pointer to another.
pub(super) fn scalars(context: &Context, function: &mut Function, level: OptLevel) {
    whole_words::widen_overlapping_accesses(function);
    while super::scalars::replace_objects(function) {
        simplify(context, function, level);
    }
}

/// For a function that has got new code or new constants.
pub(super) fn tidy(context: &Context, function: &mut Function) {
    // The first round decides branches and merges blocks, which shows the second more constants.
    simplify(context, function, OptLevel::O3);
    simplify(context, function, OptLevel::O3);
    scalars(context, function, OptLevel::O3);
    recursion::loop_instead_of_recursing(context.id, function, OptLevel::O3);
    rotate(context, function, OptLevel::O3);
}

pub(super) fn promote(context: &Context, function: &mut Function, conventions: Conventions) {
    let mut last_without_gain = None;
    for links in PROMOTION_ROUNDS {
        if last_without_gain == Some(links) {
            continue;
        }
        if promote_places(context, function, conventions, links) {
            simplify(context, function, OptLevel::O3);
        } else {
            last_without_gain = Some(links);
        }
    }
}

/// At `-O3`, a function that is short of registers does arithmetic again too.
pub(super) fn delay(
    context: &Context,
    function: &mut Function,
    level: OptLevel,
    conventions: Conventions,
) {
    let recomputes = level >= OptLevel::O3 && is_short_of_registers(context, function, conventions);
    delay_assignments(function, if recomputes { Delay::Arithmetic } else { Delay::Copies });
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
