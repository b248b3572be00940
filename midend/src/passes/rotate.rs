//! Loop rotation: `while (c) body` becomes `if (c) do body while (c)`.
//!
//! It needs a loop's test in its header. It leaves a loop whose body runs at least once, so that work
//! can move to just before it. It is sound since the guard is an exact copy of the test: each path runs
//! the same instructions as before.

use crate::analysis::{Cfg, Loops};
use crate::tac::{Block, Function};
use cranelift_entity::EntityRef;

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
        // Take a loop that leaves at its top, by a short test, and not yet at its bottom.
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
        assert!(!entrants.is_empty(), "nothing jumps to the entry, so it heads no loop");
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
        layout[test.index()] =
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    #[test]
    fn a_copy_of_the_test_guards_the_loop_and_the_test_follows_the_body() {
        assert_rewrites(
            each(|_, function| assert!(rotate_loops(function))),
            "function f(i, n) int {
                 goto L1
             L1: c = i < n; if c goto L2 else L3
             L2: i = i + 1; goto L1
             L3: return i }",
            "function f(i, n) int {
                 goto L1
             L1: c = i < n; if c goto L2 else L4
             L2: i = i + 1; goto L3
             L3: c = i < n; if c goto L2 else L4
             L4: return i }",
        );
    }

    #[test]
    fn a_loop_that_tests_at_its_bottom_stays() {
        assert_leaves(
            each(|_, function| assert!(!rotate_loops(function))),
            "function f(n) { goto L1; L1: n = n - 1; if n goto L1 else L2; L2: return }",
        );
    }
}
