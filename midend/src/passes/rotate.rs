//! Loop rotation: `while (c) body` becomes `if (c) do body while (c)`.

use crate::analysis::{Cfg, Loops};
use crate::tac::{Block, Function};

/// The longest test worth copying, in instructions.
const MAX_TEST: usize = 16;

/// A block's place in the new layout. It is compared field by field.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Placement {
    /// The old block that it stands beside.
    beside: Block,
    /// How far after that one. The test of an inner loop comes before that of an outer one.
    distance: u32,
    block: Block,
}

/// Says whether anything changed.
pub(super) fn rotate_loops(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let loops = Loops::new(&cfg);
    let mut layout: Vec<Placement> =
        cfg.blocks().map(|block| Placement { beside: block, distance: 0, block }).collect();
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
        // A copy of the test guards the way in, and the test itself moves to the bottom.
        let guard = function.blocks.push(Vec::new());
        for from in entrants {
            for to in function.terminator_mut(from).op.successors_mut() {
                if *to == test {
                    *to = guard;
                }
            }
        }
        guards.push((guard, test));
        layout.push(Placement { beside: test, distance: 0, block: guard });
        let bottom = latches.into_iter().max().unwrap_or(test);
        layout[test.as_u32() as usize] =
            Placement { beside: bottom, distance: u32::MAX - data.depth, block: test };
    }
    // A test may lead straight into another loop, so copy it only once all guards are in place.
    for &(guard, test) in &guards {
        function.blocks[guard] = function.blocks[test].clone();
    }
    layout.sort_unstable();
    function.reorder_blocks(&layout.iter().map(|it| it.block).collect::<Vec<_>>());
    !guards.is_empty()
}
