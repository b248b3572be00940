//! Unrolls short counting loops in full.
//!
//! The counter then needs no register, and each index that depends on it is a constant. So a load
//! from a constant table goes, and a small local array can become variables.
//!
//! The loop is only peeled, once for each trip, which is right whatever the count. Constant
//! propagation then decides each copy's test, and finds that the loop itself is never reached.
//!
//! It needs every block to be reachable, and loops that test at their bottom, as `rotate` leaves them.
//! It leaves the function simplified if it has unrolled anything. `trial` only advises on the count.

use super::trial::{Evaluator, Trial};
use crate::analysis::{Cfg, LoopId, Loops};
use crate::passes::{Context, OptLevel, dead_code, simplify};
use crate::tac::{Block, Function};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

/// The most instructions that one loop may become, if that only frees its counter's register.
const MAX_SIZE: usize = 120;
/// So many more are allowed for each access that it removes, up to the limit.
const SIZE_PER_ACCESS: usize = 40;
/// And so many for a short loop over memory inside another loop. Its places then get addresses of
/// their own, so that promotion can keep them from one outer iteration to the next.
const SIZE_IN_A_NEST: usize = 400;
const MAX_TRIPS_IN_A_NEST: usize = 16;
const MAX_SIZE_WITH_SAVINGS: usize = 2000;
/// The most instructions in one loop's copies, before they are simplified.
const MAX_COPIED: usize = 4000;
/// A loop around one that is unrolled waits for the next round, and so does one inside it.
const MAX_ROUNDS: usize = 4;

/// A block's place in the new layout. It is compared field by field.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Placement {
    /// The block itself, or for a copy the first block of its loop.
    beside: Block,
    block: Block,
}

/// Adds at most `room` instructions.
pub(super) fn unroll_loops(context: &Context, function: &mut Function, room: usize) {
    let limit = function.size() + room;
    for _ in 0..MAX_ROUNDS {
        if !unroll_once(context, function, limit.saturating_sub(function.size())) {
            return;
        }
        simplify(context, function, OptLevel::O3);
        simplify(context, function, OptLevel::O3);
    }
}

/// Says whether anything changed.
fn unroll_once(context: &Context, function: &mut Function, room: usize) -> bool {
    let cfg = Cfg::new(function);
    cfg.assert_all_reachable();
    let loops = Loops::new(&cfg);
    let evaluator =
        Evaluator { context, function, cfg: &cfg, loops: &loops, max_steps: MAX_COPIED };
    let chosen = choose(&evaluator, room);
    if chosen.is_empty() {
        return false;
    }

    // Peel each loop. Its copies will stand where its first block does.
    let mut layout: Vec<Placement> =
        cfg.blocks().map(|block| Placement { beside: block, block }).collect();
    let mut entrances = FxHashMap::default();
    for &(id, trips) in &chosen {
        let (header, mut blocks) = (loops.get(id).header, loops.blocks(id).to_vec());
        blocks.sort_unstable();
        entrances.insert(header, peel(function, &blocks, header, trips));
        for copy in layout.len()..function.blocks.len() {
            layout.push(Placement { beside: blocks[0], block: Block::new(copy) });
        }
    }
    // Every way into a loop now leads to its first copy, be it from a copy of another loop.
    for &Placement { beside, block } in &layout {
        for to in function.terminator_mut(block).op.successors_mut() {
            if let Some(&first_copy) = entrances.get(to)
                && loops.headed_by(*to).is_some_and(|id| !loops.contains(id, beside))
            {
                *to = first_copy;
            }
        }
    }
    layout.sort_unstable();
    function.reorder_blocks(&layout.iter().map(|it| it.block).collect::<Vec<_>>());
    // Each copy's variables become its own, which lets their values be propagated.
    dead_code::remove(function);
    true
}

/// Loops that share no block, each with its trips. The deepest have the first claim on the room.
fn choose(evaluator: &Evaluator, mut room: usize) -> Vec<(LoopId, usize)> {
    let Evaluator { function, loops, .. } = *evaluator;
    let mut ids: Vec<LoopId> =
        loops.iter().filter(|(_, it)| it.is_reducible).map(|(id, _)| id).collect();
    ids.sort_by_key(|&id| std::cmp::Reverse(loops.get(id).depth));
    let (mut chosen, mut must_wait) = (Vec::new(), SecondaryMap::<LoopId, bool>::new());
    for id in ids {
        if must_wait[id] {
            continue;
        }
        let Some(Trial { trips, size, removable }) = evaluator.try_loop(id) else { continue };
        let body = || loops.blocks(id).iter().flat_map(|&block| &function.blocks[block]);
        let mut allowed = MAX_SIZE + SIZE_PER_ACCESS * removable;
        let is_over_memory = body().any(|inst| inst.op.address().is_some());
        if loops.get(id).depth > 1 && trips <= MAX_TRIPS_IN_A_NEST && is_over_memory {
            allowed += SIZE_IN_A_NEST;
        }
        let fits = size <= allowed.min(MAX_SIZE_WITH_SAVINGS).min(room);
        if fits && trips * body().count() <= MAX_COPIED {
            room -= size;
            chosen.push((id, trips));
            for outer in loops.around(loops.get(id).header) {
                must_wait[outer] = true;
            }
        }
    }
    chosen
}

/// Adds so many copies of the loop's sorted `blocks`. Each goes on to the next, and the last to the
/// loop itself. Gives the first one's header.
fn peel(function: &mut Function, blocks: &[Block], header: Block, copies: usize) -> Block {
    let first = function.blocks.len();
    let copy_of = |block: Block, nth: usize| match blocks.binary_search(&block) {
        Ok(place) if nth < copies => Block::new(first + nth * blocks.len() + place),
        _ => block,
    };
    for nth in 0..copies {
        for &block in blocks {
            let copy = function.blocks.push(function.blocks[block].clone());
            for to in function.terminator_mut(copy).op.successors_mut() {
                *to = copy_of(*to, nth + usize::from(*to == header));
            }
        }
    }
    copy_of(header, 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    fn counting_to(limit: &str) -> String {
        format!(
            "data a[999]
             function f(n) {{
                 i = 0; goto L1
             L1: a[i] = n; i = i + 1; c = i < {limit}; if c goto L1 else L2
             L2: return }}"
        )
    }

    #[test]
    fn a_loop_of_three_trips_becomes_its_three_stores() {
        assert_rewrites(
            each(|context, function| unroll_loops(context, function, 100)),
            &counting_to("3"),
            "function f(n) { a[0] = n; a[1] = n; a[2] = n; return }",
        );
    }

    #[test]
    fn a_loop_stays_if_its_trips_are_unknown_or_too_many_or_there_is_no_room() {
        for (limit, room) in [("n", 1000), ("121", 1000), ("3", 2)] {
            let unroll = each(move |context, function| unroll_loops(context, function, room));
            assert_leaves(unroll, &counting_to(limit));
        }
    }
}
