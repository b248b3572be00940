//! The control-flow graph.

use crate::tac::{Block, Function};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use smallvec::SmallVec;

type Neighbours = PrimaryMap<Block, SmallVec<[Block; 4]>>;

/// The edges between the blocks that the entry reaches.
#[derive(Clone, Debug)]
pub struct Cfg {
    successors: Neighbours,
    predecessors: Neighbours,
    preorder: Vec<Block>,
    reverse_postorder: Vec<Block>,
    /// Each block's place in `preorder` and in `reverse_postorder`.
    ranks: Vec<(u32, u32)>,
}

impl Cfg {
    pub(crate) fn new(function: &Function) -> Self {
        let successors_of =
            |block| SmallVec::from_slice(function.terminator(block).op.successors());
        let successors: Neighbours = function.blocks.keys().map(successors_of).collect();
        let mut predecessors: Neighbours = successors.keys().map(|_| SmallVec::new()).collect();
        let (mut preorder, mut order) = (vec![Block::ENTRY], Vec::new());
        let mut is_visited = vec![false; successors.len()];
        is_visited[0] = true;
        let mut stack = vec![(Block::ENTRY, 0)];
        while let Some((block, done)) = stack.pop() {
            // Later blocks first, so that the reverse postorder follows the layout if it can.
            let mut targets = successors[block].clone();
            targets.sort_unstable_by(|a, b| b.cmp(a));
            let Some(&target) = targets.get(done) else {
                order.push(block);
                continue;
            };
            stack.push((block, done + 1));
            predecessors[target].push(block);
            if !std::mem::replace(&mut is_visited[target.index()], true) {
                preorder.push(target);
                stack.push((target, 0));
            }
        }
        order.reverse();
        let mut ranks = vec![(0, 0); successors.len()];
        for (rank, (early, late)) in (0..).zip(preorder.iter().zip(&order)) {
            ranks[early.index()].0 = rank;
            ranks[late.index()].1 = rank;
        }
        Self { successors, predecessors, preorder, reverse_postorder: order, ranks }
    }

    /// Every block, in layout order.
    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = Block> + ExactSizeIterator + use<> {
        self.successors.keys()
    }

    pub fn successors(&self, block: Block) -> &[Block] {
        &self.successors[block]
    }

    pub fn predecessors(&self, block: Block) -> &[Block] {
        &self.predecessors[block]
    }

    /// Every edge as its source and its target, by source in layout order.
    pub fn edges(&self) -> impl Iterator<Item = (Block, Block)> {
        self.blocks().flat_map(|from| self.successors(from).iter().map(move |&to| (from, to)))
    }

    pub fn reverse_postorder(&self) -> &[Block] {
        &self.reverse_postorder
    }

    pub(crate) fn preorder(&self) -> &[Block] {
        &self.preorder
    }

    /// The block's place in the reverse postorder.
    pub(crate) fn rank(&self, block: Block) -> usize {
        self.ranks[block.index()].1 as usize
    }

    /// Whether `block` is `ancestor`, or lies below it in the depth-first tree.
    pub(crate) fn descends_from(&self, block: Block, ancestor: Block) -> bool {
        let (block, ancestor) = (self.ranks[block.index()], self.ranks[ancestor.index()]);
        ancestor.0 <= block.0 && ancestor.1 <= block.1
    }

    /// The blocks that can be reached from `starts`, these included, along `neighbours`.
    pub fn closure<'a>(
        &'a self,
        starts: impl Iterator<Item = Block>,
        neighbours: impl Fn(&'a Self, Block) -> &'a [Block],
    ) -> SecondaryMap<Block, bool> {
        let mut reached = SecondaryMap::new();
        let mut pending: Vec<Block> = starts.collect();
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut reached[block], true) {
                pending.extend(neighbours(self, block));
            }
        }
        reached
    }
}
