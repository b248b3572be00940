//! Makes some loops longer than the odds say.
//!
//! A wrong guess does not cost the same both ways. If code in a loop is taken for cold, allocators put
//! loads and stores there, and the loss has no bound. If it is taken for hot, they put them around the
//! loop, and lose a few each time that it is entered. So a loop that does not count its trips is made
//! a little longer, and two floors hold, whatever the odds:
//!
//! 1. A loop runs as often as the code around it, however many tests stand before it.
//! 2. Each of its blocks runs as often as the loop is entered.
//!
//! All that is done by making the ways out less likely, so that flow is still conserved.

use super::Guesses;
use crate::analysis::{Cfg, Frequencies, LoopId, Loops};
use crate::tac::Block;
use cranelift_entity::SecondaryMap;

/// By how much a loop of unknown length grows at least.
const LEAST_GROWTH: f64 = 1.5;
/// No loop grows by more, lest every rare loop outweigh the code that does run.
const MOST_GROWTH: f64 = 10.0;

/// Says whether it changed any guess.
pub(super) fn lengthen_loops(
    cfg: &Cfg,
    loops: &Loops,
    frequencies: &Frequencies,
    guesses: &mut Guesses,
) -> bool {
    let growths = growths(cfg, loops, frequencies, guesses);
    let mut has_changed = false;
    for from in cfg.blocks() {
        let &[first, second] = cfg.successors(from) else { continue };
        // An edge is a way out of each loop that it leaves.
        let growth_left_for = |to: Block| -> f64 {
            loops
                .around(from)
                .take_while(|&id| !loops.contains(id, to))
                .map(|id| growths[id])
                .product()
        };
        let (of_first, of_second) = (growth_left_for(first), growth_left_for(second));
        let guess = &mut guesses[from];
        if of_first > of_second {
            guess.chance *= of_second / of_first;
        } else if of_second > of_first {
            guess.chance = 1.0 - (1.0 - guess.chance) * of_first / of_second;
        }
        guess.is_hedged = of_first != of_second;
        has_changed |= guess.is_hedged;
    }
    has_changed
}

/// By how much each loop's trips must be multiplied.
fn growths(
    cfg: &Cfg,
    loops: &Loops,
    frequencies: &Frequencies,
    guesses: &Guesses,
) -> SecondaryMap<LoopId, f64> {
    let runs = |block| frequencies.at(block, 0);
    let (mut entries, mut is_counted) =
        (SecondaryMap::<LoopId, f64>::new(), SecondaryMap::<LoopId, bool>::new());
    for from in cfg.blocks() {
        for (&to, chance) in cfg.successors(from).iter().zip(super::chances(cfg, guesses, from)) {
            for id in loops.around(to).take_while(|&id| !loops.contains(id, from)) {
                entries[id] += runs(from) * chance;
            }
        }
        if let Some(id) = loops.innermost(from) {
            is_counted[id] |= guesses[from].evidence.trips.is_some();
        }
    }

    let mut growths = SecondaryMap::with_default(1.0f64);
    let mut ask = |id: LoopId, growth: f64| {
        if growth <= MOST_GROWTH {
            growths[id] = growths[id].max(growth);
        }
    };
    // The first floor.
    for (id, data) in loops.iter() {
        let outside = data.parent.map_or(1.0, |outer| runs(loops.get(outer).header));
        ask(id, (outside / runs(data.header)).min(MOST_GROWTH));
        if !is_counted[id] {
            ask(id, LEAST_GROWTH);
        }
    }
    // The second. A loop that counts its trips has a bound on the loss already. A block that would
    // need too much growth is truly rare: it fails, or is marked so.
    for block in cfg.blocks() {
        if let Some(id) = loops.innermost(block).filter(|&id| !is_counted[id]) {
            ask(id, entries[id] / runs(block));
        }
    }
    growths
}
