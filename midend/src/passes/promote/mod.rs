//! Register promotion: keeps places in memory in variables, wherever that saves traffic.
//!
//! A *place* is the bytes at an address, which is a formula in the function's variables. It is
//! treated as the spilling model treats a static: the place is a home, and a new variable may hold
//! its value. What may read the place needs it current, and what may write it, or assigns a
//! variable of the formula, leaves the variable out of date. The cheapest loads and stores are then
//! a minimum cut. That one cut removes redundant loads, be they so on only some paths, moves loads
//! and stores out of loops, and removes dead stores.
//!
//! When `i` is stepped, `a[i + 1]` becomes `a[i]`, and so does `a[j]` after `i = j`. As in
//! predictive commoning, such places form a *chain*, along which a value is carried from one
//! *member* to the next. A chain is cut as one, so an iteration does not load what the one before
//! it had.
//!
//! - `formulas` finds each access's address, and `code` annotates the function with those.
//!   `spans` bounds the subscripts of member arrays.
//! - `chains` groups the accesses, `region` bounds each chain, and `events` says what each
//!   instruction there does to it.
//! - `safety` finds where a new load cannot trap.
//! - `stretches` prices a block, `cut` joins the blocks and gives a `plan`, and `rewrite` follows it.
//!
//! Chains go one at a time, the hottest first. Each sees the accesses and the register pressure
//! that the earlier ones have left.
//!
//! It needs every block to be reachable. It leaves no critical edge, and copies for `propagate` to
//! remove. It is sound whatever the costs, since they only choose among the cuts that keep three rules:
//!
//! 1. A member is read from its variable only if, on every path, that was loaded or assigned after
//!    the last thing that may have written the place.
//! 2. Memory is current wherever anything else may read or write the place, and on leaving the region.
//! 3. A new store follows one that the program made to that place, and a new load cannot trap.

mod chains;
mod code;
mod cut;
mod events;
mod formulas;
mod members;
mod plan;
mod region;
mod rewrite;
mod safety;
mod spans;
mod stretches;
#[cfg(test)]
mod tests;

pub(super) use chains::Links;

use super::Context;
use super::aliases::Aliases;
use crate::analysis::{Flow, local_liveness};
use crate::regalloc::Conventions;
use crate::tac::Function;
use code::Code;
use events::Scanner;
use region::Region;
use safety::Safety;

/// The chains of a function may together look at each of its instructions about so often.
const WORK_PER_INSTRUCTION: usize = 60;

/// Says whether anything changed.
pub(super) fn promote_places(
    context: &Context,
    function: &mut Function,
    conventions: Conventions,
    links: Links,
) -> bool {
    // Give every edge room for a load or a store, and find each access's address.
    function.split_critical_edges();
    let flow = Flow::new(function);
    flow.cfg.assert_all_reachable();
    let aliases = Aliases::new(context, function);
    let liveness = local_liveness(function, &flow.cfg);
    let mut work_left = WORK_PER_INSTRUCTION * function.size().max(200);
    let mut code = Code::take(context, function, &flow);

    let mut has_changed = false;
    for chain in chains::find(&code, &flow, links) {
        // Bound the chain, and pass it over if it would take more work than is left.
        let Some(region) = Region::new(&chain, function, &flow, &liveness) else { continue };
        let size: usize = region.blocks.iter().map(|&block| code.blocks[block].len()).sum();
        let work = size * chain.members.len();
        if work > work_left {
            continue;
        }
        work_left -= work;

        // See what the code there does to it, and where it can be loaded early.
        let k = conventions[chain.class()].k();
        let is_a_guess = chain.may_be_skipped(&flow);
        let scanner = Scanner {
            context,
            function,
            aliases: &aliases,
            code: &code,
            chain: &chain,
            k,
            is_a_guess,
        };
        let events = scanner.scan(&region);
        let safety = Safety::new(&flow, &region, &events);

        // Choose its loads and stores, and make them.
        if let Some(plan) = cut::cut(&flow, &chain, &region, &events, &safety) {
            rewrite::rewrite(function, &mut code, &chain, &region, &plan);
            has_changed = true;
        }
    }
    code.put_back(function);
    has_changed
}
