//! Branch clean-up.
//!
//! It needs nothing. `clean_up` leaves every block reachable, and may make edges critical. It is sound
//! since each path runs the same instructions as before, less jumps and branches whose outcome is plain.
//! `orient` changes a comparison only if the branch is its one reader, and swaps the targets with it.

use super::definitions::use_counts;
use crate::analysis::Cfg;
use crate::tac::{Block, Function, Inst, Operation};
use cranelift_entity::SecondaryMap;

/// Threads jumps, merges blocks that always follow each other, and drops the unreachable.
pub(super) fn clean_up(function: &mut Function) {
    thread_jumps(function);
    merge_blocks(function);
}

fn thread_jumps(function: &mut Function) {
    let destinations = final_destinations(function);
    for block in function.blocks.keys() {
        // Go straight to where the jumps lead, and further if what happens there is plain.
        for to in function.terminator_mut(block).op.successors_mut() {
            *to = destinations[*to];
        }
        if let Some(shortcut) = shortcut(function, block) {
            *function.terminator_mut(block) = shortcut;
        }
        // A return of 64 bits is two instructions, which are copied together.
        if let Operation::Jump(target) = function.terminator(block).op
            && let [high, low] = &function.blocks[target][..]
            && matches!((&high.op, &low.op), (Operation::ReturnHigh(_), Operation::Return(_)))
        {
            let both = function.blocks[target].clone();
            function.blocks[block].pop();
            function.blocks[block].extend(both);
        }
    }
}

/// Appends a block to its only predecessor, if that jumps to it. Keeps only what the entry reaches.
fn merge_blocks(function: &mut Function) {
    let cfg = Cfg::new(function);
    let mut kept = Vec::new();
    for &block in cfg.reverse_postorder() {
        // An empty block has been appended to another already.
        if function.blocks[block].is_empty() {
            continue;
        }
        kept.push(block);
        while let Operation::Jump(next) = function.terminator(block).op
            && cfg.predecessors(next).len() == 1
        {
            assert!(next != block, "a loop has a way in, since nothing jumps to the entry");
            let mut following = std::mem::take(&mut function.blocks[next]);
            function.blocks[block].pop();
            function.blocks[block].append(&mut following);
        }
    }
    kept.sort_unstable();
    function.reorder_blocks(&kept);
}

/// For each block, where control ends up after any blocks that only jump.
fn final_destinations(function: &Function) -> SecondaryMap<Block, Block> {
    let mut destinations = SecondaryMap::with_default(Block::ENTRY);
    let mut is_seen = SecondaryMap::<Block, bool>::new();
    let starts_loop = targets_of_backward_jumps(function);
    for start in function.blocks.keys() {
        // Follow the jumps until a block does something, or has been seen before.
        let (mut passed, mut block) = (Vec::new(), start);
        while !is_seen[block] {
            is_seen[block] = true;
            destinations[block] = block;
            passed.push(block);
            if let [Inst { op: Operation::Jump(next), .. }] = function.blocks[block][..]
                // Two nested loops would become one, if they came to share a header.
                && !(starts_loop[block] && starts_loop[next] && block < next)
            {
                block = next;
            }
        }
        // All the blocks on the way lead where that one does.
        let end = destinations[block];
        for block in passed {
            destinations[block] = end;
        }
    }
    destinations
}

fn targets_of_backward_jumps(function: &Function) -> SecondaryMap<Block, bool> {
    let mut is_target = SecondaryMap::new();
    for from in function.blocks.keys() {
        for &to in function.terminator(from).op.successors() {
            is_target[to] |= to <= from;
        }
    }
    is_target
}

/// A better terminator for the block, if its target's outcome is already plain.
fn shortcut(function: &Function, block: Block) -> Option<Inst> {
    let (last, body) = function.blocks[block].split_last()?;
    let jump = |to| Inst { op: Operation::Jump(to), ..last.clone() };
    match last.op {
        // Both ways lead to one block.
        Operation::Branch(_, [nonzero, zero]) => (nonzero == zero).then(|| jump(zero)),
        Operation::Jump(target) => match (body.last(), &function.blocks[target][..]) {
            // A return is as short as the jump to it.
            (_, [only @ Inst { op: Operation::Return(_), .. }]) => Some(only.clone()),
            // The target only tests the constant that this block has just assigned.
            (
                Some(&Inst { dst, op: Operation::Copy(value), .. }),
                &[Inst { op: Operation::Branch(condition, targets), .. }],
            ) if dst == Some(condition) => Some(jump(targets[usize::from(value.integer()? == 0)])),
            _ => None,
        },
        _ => None,
    }
}

/// The machine branches on zero only. So where zero would lead to the next block, this tests the
/// opposite, and saves a jump.
pub(super) fn orient(function: &mut Function) {
    let uses = use_counts(function);
    for (block, insts) in function.blocks.iter_mut() {
        if let [.., test, branch] = &mut insts[..]
            && let Operation::Branch(condition, targets) = &mut branch.op
            && targets[1].as_u32() == block.as_u32() + 1
            && test.dst == Some(*condition)
            && uses[*condition] == 1
            && function.vars[*condition].home.is_none()
            && let Operation::Binary(op, ..) = &mut test.op
            && let Some(negated) = op.negated()
        {
            *op = negated;
            targets.reverse();
            branch.site.reverse_hint();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    fn clean() -> impl Fn(&mut crate::tac::Module) {
        each(|_, function| clean_up(function))
    }

    #[test]
    fn a_block_that_only_jumps_is_skipped_and_an_only_successor_is_appended() {
        assert_rewrites(
            clean(),
            "function f(c) int {
                 if c goto L1 else L2
             L1: goto L3
             L2: c = c + 1; goto L3
             L3: c = c * c; goto L4
             L4: c = c - 1; return c }",
            "function f(c) int {
                 if c goto L2 else L1
             L1: c = c + 1; goto L2
             L2: c = c * c; c = c - 1; return c }",
        );
    }

    #[test]
    fn a_constant_flag_jumps_past_its_test() {
        assert_rewrites(
            clean(),
            "function f(c) int {
                 if c goto L1 else L2
             L1: t = 1; goto L3
             L2: t = [c]; goto L3
             L3: if t goto L4 else L5
             L4: return 1
             L5: return 0 }",
            "function f(c) int {
                 if c goto L1 else L2
             L1: t = 1; goto L3
             L2: t = [c]; if t goto L3 else L4
             L3: return 1
             L4: return 0 }",
        );
    }

    #[test]
    fn nested_loops_keep_a_header_each() {
        assert_leaves(
            clean(),
            "function f(p) {
                 goto L1
             L1: goto L2
             L2: a = [p]; if a goto L2 else L3
             L3: b = [p + 1]; if b goto L1 else L4
             L4: return }",
        );
    }

    #[test]
    fn an_empty_loop_stays() {
        assert_leaves(clean(), "function f() { goto L1; L1: goto L1 }");
    }

    #[test]
    fn a_test_is_turned_round_only_if_nothing_else_reads_it() {
        let orient = each(|_, function| orient(function));
        assert_rewrites(
            &orient,
            "function f(a) int { t = a < 3; if t goto L2 else L1; L1: return 0; L2: return a }",
            "function f(a) int { t = a >= 3; if t goto L1 else L2; L1: return 0; L2: return a }",
        );
        assert_leaves(
            &orient,
            "function f(a) int { t = a < 3; if t goto L2 else L1; L1: return 0; L2: return t }",
        );
    }
}
