//! Keeps places in memory in variables, wherever that saves traffic.
//!
//! A *place* is the bytes at an address, which is a formula in the function's variables. It is
//! treated as the spilling model treats a static: the place is a home, and a new variable may hold
//! its value. What may read the place needs it current, and what may write it, or assigns a
//! variable of the formula, leaves the variable out of date. The cheapest loads and stores are then
//! a minimum cut. That one cut removes redundant loads, be they so on only some paths, moves loads
//! and stores out of loops, and removes dead stores.
//!
//! When `i` is stepped, `a[i + 1]` becomes `a[i]`, and so does `a[j]` after `i = j`. Such places
//! form a *chain*, which is cut as one. So an iteration does not load what the one before it had.
//!
//! - `formulas` finds each access's address, and `code` annotates the function with those.
//! - `chains` groups the accesses, `region` bounds each chain, and `events` says what each
//!   instruction there does to it.
//! - `safety` finds where a new load cannot trap, `cut` decides, and `rewrite` changes the code.
//!
//! Chains go one at a time, the hottest first. Each sees the accesses and the register pressure
//! that the earlier ones have left.

mod chains;
mod code;
mod cut;
mod events;
mod formulas;
mod region;
mod rewrite;
mod safety;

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
    function.split_critical_edges();
    let flow = Flow::new(function);
    let (aliases, liveness) =
        (Aliases::new(context, function), local_liveness(function, &flow.cfg));
    let mut work = WORK_PER_INSTRUCTION * function.size().max(200);
    let mut code = Code::take(context, function, &flow);

    let mut has_changed = false;
    for chain in chains::find(&code, &flow, links) {
        let Some(region) = Region::new(&chain, function, &flow, &liveness) else { continue };
        let size: usize = region.blocks.iter().map(|&block| code.blocks[block].len()).sum();
        let Some(left) = work.checked_sub(size * chain.members.len()) else { continue };
        work = left;

        let k = conventions[chain.class()].k();
        let scanner =
            Scanner { context, function, aliases: &aliases, code: &code, chain: &chain, k };
        let events = scanner.scan(&region);
        let safe = Safety::new(&flow, &region, &events);
        if let Some(plan) = cut::cut(&flow, &chain, &region, &events, &safe) {
            rewrite::rewrite(function, &mut code, &chain, &region, &plan);
            has_changed = true;
        }
    }
    code.put_back(function);
    has_changed
}
