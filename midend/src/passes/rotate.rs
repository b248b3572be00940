//! Loop rotation: `while (c) body` becomes `if (c) do body while (c)`.

use crate::analysis::{Cfg, Loops};
use crate::tac::{Block, Function};

/// The longest test worth copying, in instructions.
const MAX_TEST: usize = 16;

/// Says whether anything changed.
pub(super) fn rotate_loops(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let loops = Loops::new(&cfg);
    // Each block's place in the new layout: beside which old block, and how far after it.
    let mut layout: Vec<(Block, u32, Block)> =
        cfg.blocks().map(|block| (block, 0, block)).collect();
    let mut guards = Vec::new();
    for (id, data) in loops.iter() {
        let test = data.header;
        let leaves = |block| cfg.successors(block).iter().any(|&to| !loops.contains(id, to));
        let (latches, entrants): (Vec<Block>, Vec<Block>) =
            cfg.predecessors(test).iter().partition(|&&from| loops.contains(id, from));
        let tests_at_the_bottom = latches.iter().all(|&latch| leaves(latch));
        if !data.is_reducible
            || !leaves(test)
            || tests_at_the_bottom
            || function.blocks[test].len() > MAX_TEST
        {
            continue;
        }
        let guard = function.blocks.push(Vec::new());
        for from in entrants {
            let targets = function.terminator_mut(from).op.successors_mut();
            targets.iter_mut().filter(|to| **to == test).for_each(|to| *to = guard);
        }
        guards.push((guard, test));
        layout.push((test, 0, guard));
        let bottom = latches.into_iter().max().unwrap_or(test);
        layout[test.as_u32() as usize] = (bottom, u32::MAX - data.depth, test);
    }
    // A test may lead straight into another loop, so copy it only once all guards are in place.
    for &(guard, test) in &guards {
        function.blocks[guard] = function.blocks[test].clone();
    }
    layout.sort_unstable();
    function.reorder_blocks(&layout.iter().map(|&(.., block)| block).collect::<Vec<_>>());
    !guards.is_empty()
}
