//! Unrolls short counting loops in full.
//!
//! The counter then needs no register, and each index that depends on it is a constant. So a load
//! from a constant table goes, and a small local array can become variables.
//!
//! The loop is only peeled, once for each trip, which is right whatever the count. Constant
//! propagation then decides each copy's test, and finds that the loop itself is never reached.

use super::rehearsal::{Rehearsal, Rehearser};
use crate::analysis::{Cfg, LoopId, Loops};
use crate::passes::{Context, OptLevel, dead_code, simplify};
use crate::tac::{Block, Function};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

/// The most instructions that one loop may become, if that only frees its counter's register.
const MAX_SIZE: usize = 120;
/// So many more are allowed for each access that it removes, up to the limit.
const SIZE_PER_ACCESS: usize = 40;
const MAX_SIZE_WITH_SAVINGS: usize = 1000;
/// The most instructions in one loop's copies, before they are simplified.
const MAX_COPIED: usize = 2000;
/// A loop around one that is unrolled waits for the next round, and so does one inside it.
const MAX_ROUNDS: usize = 4;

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
    let loops = Loops::new(&cfg);
    let chosen = choose(
        &Rehearser { context, function, cfg: &cfg, loops: &loops, max_steps: MAX_COPIED },
        room,
    );
    if chosen.is_empty() {
        return false;
    }

    let mut layout: Vec<(Block, Block)> = cfg.blocks().map(|block| (block, block)).collect();
    let mut entrances = FxHashMap::default();
    for &(id, trips) in &chosen {
        // The copies will stand where the loop's first block does.
        let mut blocks = loops.blocks(id).to_vec();
        blocks.sort_unstable();
        entrances
            .insert(loops.get(id).header, peel(function, &blocks, loops.get(id).header, trips));
        layout.extend(
            (layout.len()..function.blocks.len()).map(|copy| (blocks[0], Block::new(copy))),
        );
    }
    // Every way into a loop now leads to its first copy, be it from a copy of another loop.
    for &(original, block) in &layout {
        for to in function.terminator_mut(block).op.successors_mut() {
            if let Some(&first_copy) = entrances.get(to)
                && loops.headed_by(*to).is_some_and(|id| !loops.contains(id, original))
            {
                *to = first_copy;
            }
        }
    }
    layout.sort_unstable();
    function.reorder_blocks(&layout.iter().map(|&(_, block)| block).collect::<Vec<_>>());
    // Each copy's variables become its own, which lets their values be propagated.
    dead_code::remove(function);
    true
}

/// Loops that share no block, each with its trips. The deepest have the first claim on the room.
fn choose(rehearser: &Rehearser, mut room: usize) -> Vec<(LoopId, usize)> {
    let Rehearser { function, loops, .. } = *rehearser;
    let mut ids: Vec<LoopId> =
        loops.iter().filter(|(_, it)| it.is_reducible).map(|(id, _)| id).collect();
    ids.sort_by_key(|&id| std::cmp::Reverse(loops.get(id).depth));
    let (mut chosen, mut must_wait) = (Vec::new(), SecondaryMap::<LoopId, bool>::new());
    for id in ids {
        let rehearsal = if must_wait[id] { None } else { rehearser.rehearse(id) };
        let Some(Rehearsal { trips, size, removable }) = rehearsal else { continue };
        let body: usize = loops.blocks(id).iter().map(|&block| function.blocks[block].len()).sum();
        let allowed = MAX_SIZE_WITH_SAVINGS.min(MAX_SIZE + SIZE_PER_ACCESS * removable);
        if size <= allowed.min(room) && trips * body <= MAX_COPIED {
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
