//! The loop forest, irreducible loops included (Havlak, TOPLAS 1997).
//!
//! A loop's header is its first block in a depth-first search. Its body is the header's
//! descendants that reach it again. Inner loops are found first and then stand for their blocks.

use super::Cfg;
use crate::support::UnionFind;
use crate::tac::Block;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use std::ops::Range;

/// Inner loops have lower ids than the loops around them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LoopId(u32);
entity_impl!(LoopId, "loop");

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loop {
    pub header: Block,
    pub parent: Option<LoopId>,
    /// 1 for an outermost loop.
    pub depth: u32,
    /// Whether the header is the only way in.
    pub is_reducible: bool,
    span: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Loops {
    loops: PrimaryMap<LoopId, Loop>,
    innermost: SecondaryMap<Block, Option<LoopId>>,
    order: Vec<Block>,
    places: SecondaryMap<Block, usize>,
}

impl Loops {
    pub(crate) fn new(cfg: &Cfg) -> Self {
        let mut loops = Self {
            loops: PrimaryMap::new(),
            innermost: SecondaryMap::new(),
            order: Vec::new(),
            places: SecondaryMap::new(),
        };
        let members = loops.discover(cfg);
        loops.lay_out(cfg, &members);
        loops
    }

    /// Gives each loop's own blocks and its inner loops' headers, less its own header.
    fn discover(&mut self, cfg: &Cfg) -> SecondaryMap<LoopId, Vec<Block>> {
        // A loop that has been found stands for all its blocks, under the name of its header.
        let mut collapsed = UnionFind::new(cfg.blocks().len());
        let mut members = SecondaryMap::<LoopId, Vec<Block>>::new();
        // For a header: the outside blocks that jump into its loop, at any point.
        let mut entrants = SecondaryMap::<Block, Vec<Block>>::new();
        for &header in cfg.preorder().iter().rev() {
            // An edge from a descendant is a back edge, and makes this block a header.
            let (mut pending, mut outside): (Vec<Block>, Vec<Block>) =
                cfg.predecessors(header).iter().partition(|&&from| cfg.descends_from(from, header));
            if !pending.is_empty() {
                let id = self.loops.next_key();
                let ways_to_header = outside.len();
                self.innermost[header] = Some(id);
                // Go backwards from the back edges until the header is reached.
                while let Some(block) = pending.pop() {
                    let member = collapsed.find(block);
                    if member == header {
                        continue;
                    }
                    // A way in that avoids the header makes the loop irreducible.
                    if !cfg.descends_from(member, header) {
                        outside.push(block);
                        continue;
                    }
                    collapsed.union(header, member);
                    members[id].push(member);
                    match self.innermost[member] {
                        Some(inner) => self.loops[inner].parent = Some(id),
                        None => self.innermost[member] = Some(id),
                    }
                    pending.append(&mut entrants[member]);
                }
                let is_reducible = outside.len() == ways_to_header;
                self.loops.push(Loop { header, parent: None, depth: 1, is_reducible, span: 0..0 });
            }
            entrants[header] = outside;
        }
        // Outer loops have higher ids, so each parent's depth is known by now.
        for id in self.loops.keys().rev() {
            self.loops[id].depth += self.loops[id].parent.map_or(0, |it| self.loops[it].depth);
            members[id].sort_unstable_by_key(|&block| cfg.rank(block));
        }
        members
    }

    /// Lists the blocks in reverse postorder, but with each loop's members right after its header.
    fn lay_out(&mut self, cfg: &Cfg, members: &SecondaryMap<LoopId, Vec<Block>>) {
        let is_outermost = |block: &Block| match self.innermost[*block] {
            None => true,
            Some(id) => self.loops[id].header == *block && self.loops[id].parent.is_none(),
        };
        let mut pending: Vec<Block> =
            cfg.reverse_postorder().iter().rev().copied().filter(is_outermost).collect();
        while let Some(block) = pending.pop() {
            self.places[block] = self.order.len();
            self.order.push(block);
            if let Some(id) = self.headed_by(block) {
                self.loops[id].span.start = self.places[block];
                pending.extend(members[id].iter().rev());
            }
            if let Some(id) = self.innermost[block] {
                self.loops[id].span.end = self.order.len();
            }
        }
        // A loop may end with an inner one.
        for id in self.loops.keys() {
            if let Some(parent) = self.loops[id].parent {
                self.loops[parent].span.end =
                    self.loops[parent].span.end.max(self.loops[id].span.end);
            }
        }
    }

    /// Inner loops come before the loops around them.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (LoopId, &Loop)> {
        self.loops.iter()
    }

    pub fn get(&self, id: LoopId) -> &Loop {
        &self.loops[id]
    }

    pub fn innermost(&self, block: Block) -> Option<LoopId> {
        self.innermost[block]
    }

    /// The loops that the block is in, innermost first.
    pub(crate) fn around(&self, block: Block) -> impl Iterator<Item = LoopId> {
        std::iter::successors(self.innermost[block], |&id| self.loops[id].parent)
    }

    pub fn headed_by(&self, block: Block) -> Option<LoopId> {
        self.innermost[block].filter(|&id| self.loops[id].header == block)
    }

    pub fn depth(&self, block: Block) -> u32 {
        self.innermost[block].map_or(0, |id| self.loops[id].depth)
    }

    pub fn contains(&self, id: LoopId, block: Block) -> bool {
        self.loops[id].span.contains(&self.places[block])
    }

    /// Whether the edge leaves a loop.
    pub fn is_exit(&self, from: Block, to: Block) -> bool {
        self.innermost[from].is_some_and(|id| !self.contains(id, to))
    }

    /// The loop's blocks, inner loops included, header first.
    pub fn blocks(&self, id: LoopId) -> &[Block] {
        &self.order[self.loops[id].span.clone()]
    }

    /// A reverse postorder in which each loop's blocks stand together.
    pub fn linear_order(&self) -> &[Block] {
        &self.order
    }

    /// The block's place in [`Self::linear_order`].
    pub fn place(&self, block: Block) -> usize {
        self.places[block]
    }

    /// The loop's blocks that no iteration can skip or leave before.
    pub(crate) fn unavoidable_blocks(&self, cfg: &Cfg, id: LoopId) -> Vec<Block> {
        let Loop { header, ref span, .. } = self.loops[id];
        // In the linear order, a block is unavoidable if no earlier edge jumps past it.
        let mut furthest_target = span.start;
        let mut unavoidable = Vec::new();
        for &block in self.blocks(id) {
            if furthest_target <= self.places[block] {
                unavoidable.push(block);
            }
            for &to in cfg.successors(block) {
                let ends_iteration = to == header || !self.contains(id, to);
                furthest_target =
                    furthest_target.max(if ends_iteration { span.end } else { self.places[to] });
            }
        }
        unavoidable
    }
}
