//! Branch clean-up.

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
        for to in function.terminator_mut(block).op.successors_mut() {
            *to = destinations[*to];
        }
        if let Some(shortcut) = shortcut(function, block) {
            *function.terminator_mut(block) = shortcut;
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
    for start in function.blocks.keys() {
        // Follow the jumps until a block does something, or has been seen before.
        let (mut chain, mut block) = (Vec::new(), start);
        while !is_seen[block] {
            is_seen[block] = true;
            destinations[block] = block;
            chain.push(block);
            if let [Inst { op: Operation::Jump(next), .. }] = function.blocks[block][..] {
                block = next;
            }
        }
        let end = destinations[block];
        for link in chain {
            destinations[link] = end;
        }
    }
    destinations
}

/// A better terminator for the block, if its target's outcome is already plain.
fn shortcut(function: &Function, block: Block) -> Option<Inst> {
    let (last, body) = function.blocks[block].split_last()?;
    let jump = |to| Inst { op: Operation::Jump(to), ..last.clone() };
    match last.op {
        Operation::Branch(_, [nonzero, zero]) => (nonzero == zero).then(|| jump(zero)),
        Operation::Jump(target) => match (body.last(), &function.blocks[target][..]) {
            (_, [only @ Inst { op: Operation::Return(_), .. }]) => Some(only.clone()),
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
        }
    }
}
