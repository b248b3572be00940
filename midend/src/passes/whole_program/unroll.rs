//! Unrolls short counting loops in full.
//!
//! The counter then needs no register, and each index that depends on it is a constant. So a load
//! from a constant table goes, and a small local array can become variables.
//!
//! The loop is only peeled, once for each trip, which is right whatever the count. Constant
//! propagation then decides each copy's test, and finds that the loop itself is never reached.

use crate::analysis::{Cfg, LoopId, Loops, TripCounts};
use crate::passes::{Context, OptLevel, simplify};
use crate::tac::{Base, Block, Function, Inst, Operation, Storage, Var};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most instructions that one loop may become.
const MAX_SIZE: usize = 160;
/// The same, if that removes accesses.
const MAX_SIZE_WITH_SAVINGS: usize = 2400;
const MAX_TRIPS: usize = 80;
/// The largest local array that may become variables, in words.
const MAX_ARRAY: u32 = 32;
/// A loop around one that is unrolled waits for the next round.
const MAX_ROUNDS: usize = 3;

/// Adds at most `room` instructions. Says whether anything changed.
pub(super) fn unroll_loops(context: &Context, function: &mut Function, room: usize) -> bool {
    let limit = function.size() + room;
    for round in 0..MAX_ROUNDS {
        if !unroll_once(context, function, limit.saturating_sub(function.size())) {
            return round > 0;
        }
        simplify(context, function, OptLevel::O3);
        simplify(context, function, OptLevel::O3);
    }
    true
}

fn unroll_once(context: &Context, function: &mut Function, mut room: usize) -> bool {
    let cfg = Cfg::new(function);
    let loops = Loops::new(&cfg);
    let trip_counts = TripCounts::new(function, &cfg, &loops);

    // The deepest loops have the first claim on the room.
    let mut ids: Vec<LoopId> =
        loops.iter().filter(|(_, it)| it.is_reducible).map(|(id, _)| id).collect();
    ids.sort_by_key(|&id| std::cmp::Reverse(loops.get(id).depth));
    let (mut chosen, mut must_wait) = (Vec::new(), SecondaryMap::<LoopId, bool>::new());
    for id in ids {
        // Every iteration must pass the test, so it is the one branch back to the header.
        let header = loops.get(id).header;
        let latches: Vec<_> =
            cfg.predecessors(header).iter().filter(|&&it| loops.contains(id, it)).collect();
        let (&[&latch], false) = (&latches[..], must_wait[id]) else { continue };
        let Some(test) = trip_counts
            .of_test(latch)
            .filter(|it| it.is_exact && loops.innermost(latch) == Some(id))
        else {
            continue;
        };
        let trips = test.runs as usize;
        let body = || loops.blocks(id).iter().flat_map(|&block| &function.blocks[block]);
        let size = body().count().saturating_mul(trips);
        if trips <= MAX_TRIPS
            && size <= room.min(MAX_SIZE_WITH_SAVINGS)
            && (size <= MAX_SIZE || removes_accesses(context, function, body(), test.counter))
        {
            room -= size;
            chosen.push((id, trips));
            for outer in loops.around(header) {
                must_wait[outer] = true;
            }
        }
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
    crate::passes::dead_code::remove(function);
    !chosen.is_empty()
}

/// Whether the body indexes a constant table or a small local array by its counter alone.
fn removes_accesses<'a>(
    context: &Context,
    function: &Function,
    body: impl Iterator<Item = &'a Inst>,
    counter: Var,
) -> bool {
    let mut known = FxHashSet::from_iter([counter]);
    for inst in body {
        let uses = inst.op.uses();
        if uses.is_empty() || !uses.iter().all(|var| known.contains(var)) {
            continue;
        }
        match inst.op {
            Operation::Load(address) => {
                if matches!(address.base, Base::Global(it) if context.globals[it].storage == Storage::Const)
                {
                    return true;
                }
            }
            Operation::FrameAddress(object, ..) if function.objects[object].words <= MAX_ARRAY => {
                return true;
            }
            Operation::Copy(_) | Operation::Binary(..) => known.extend(inst.dst),
            _ => {}
        }
    }
    false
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
