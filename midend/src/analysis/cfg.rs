//! The control-flow graph.

use crate::tac::{Block, Function};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use smallvec::SmallVec;

type Neighbours = PrimaryMap<Block, SmallVec<[Block; 4]>>;

/// The edges between the blocks that the entry reaches.
#[derive(Clone, Debug)]
pub struct Cfg {
    successors: Neighbours,
    predecessors: Neighbours,
    preorder: Vec<Block>,
    reverse_postorder: Vec<Block>,
    ranks: SecondaryMap<Block, Ranks>,
}

/// A block's places in the two orders.
#[derive(Clone, Copy, Debug, Default)]
struct Ranks {
    preorder: usize,
    reverse_postorder: usize,
}

impl Cfg {
    pub(crate) fn new(function: &Function) -> Self {
        let successors_of =
            |block| SmallVec::from_slice(function.terminator(block).op.successors());
        let successors: Neighbours = function.blocks.keys().map(successors_of).collect();
        let mut predecessors: Neighbours = successors.keys().map(|_| SmallVec::new()).collect();

        // A depth-first search. The stack has each open block, and how many of its edges are done.
        let (mut preorder, mut postorder) = (vec![Block::ENTRY], Vec::new());
        let mut is_visited = SecondaryMap::<Block, bool>::with_capacity(successors.len());
        is_visited[Block::ENTRY] = true;
        let mut stack = vec![(Block::ENTRY, 0)];
        while let Some((block, done)) = stack.pop() {
            // Later blocks first, so that the reverse postorder follows the layout if it can.
            let mut targets = successors[block].clone();
            targets.sort_unstable_by(|a, b| b.cmp(a));
            let Some(&target) = targets.get(done) else {
                postorder.push(block);
                continue;
            };
            stack.push((block, done + 1));
            predecessors[target].push(block);
            if !is_visited[target] {
                is_visited[target] = true;
                preorder.push(target);
                stack.push((target, 0));
            }
        }

        let reverse_postorder: Vec<Block> = postorder.into_iter().rev().collect();
        let mut ranks = SecondaryMap::<Block, Ranks>::with_capacity(successors.len());
        for rank in 0..preorder.len() {
            ranks[preorder[rank]].preorder = rank;
            ranks[reverse_postorder[rank]].reverse_postorder = rank;
        }
        Self { successors, predecessors, preorder, reverse_postorder, ranks }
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

    /// For code that takes each block to have a place in the orders, and in the loop forest.
    #[track_caller]
    pub(crate) fn assert_all_reachable(&self) {
        assert_eq!(self.preorder.len(), self.successors.len(), "every block must be reachable");
    }

    /// For code that puts instructions on edges: each edge needs a block that no other runs through.
    #[track_caller]
    pub(crate) fn assert_no_critical_edges(&self) {
        for (from, to) in self.edges() {
            let is_critical = self.successors(from).len() > 1 && self.predecessors(to).len() > 1;
            assert!(!is_critical, "the critical edge from {from} to {to} must be split");
        }
    }

    pub(crate) fn preorder(&self) -> &[Block] {
        &self.preorder
    }

    /// The block's place in the reverse postorder.
    pub(crate) fn rank(&self, block: Block) -> usize {
        self.ranks[block].reverse_postorder
    }

    /// Whether `block` is `ancestor`, or lies below it in the depth-first tree.
    pub(crate) fn descends_from(&self, block: Block, ancestor: Block) -> bool {
        let (block, ancestor) = (self.ranks[block], self.ranks[ancestor]);
        // An ancestor is entered before its descendants, and left after them.
        ancestor.preorder <= block.preorder && ancestor.reverse_postorder <= block.reverse_postorder
    }

    /// The facts that hold on `leaving` each predecessor that has been visited.
    pub(crate) fn on_every_way_in<T: Clone>(
        &self,
        block: Block,
        leaving: &SecondaryMap<Block, Option<Vec<T>>>,
        is_same: impl Fn(&T, &T) -> bool,
    ) -> Vec<T> {
        let mut ways_in = self.predecessors(block).iter().filter_map(|&it| leaving[it].as_ref());
        let mut facts = ways_in.next().cloned().unwrap_or_default();
        for other in ways_in {
            facts.retain(|fact| other.iter().any(|it| is_same(fact, it)));
        }
        facts
    }

    /// The blocks from which control can reach one that `is_goal`.
    pub fn leading_to(&self, is_goal: impl Fn(Block) -> bool) -> SecondaryMap<Block, bool> {
        self.closure(self.blocks().filter(|&block| is_goal(block)), Self::predecessors)
    }

    /// The blocks that can be reached from `starts`, these included, along `neighbours`.
    pub fn closure<'a>(
        &'a self,
        starts: impl Iterator<Item = Block>,
        neighbours: impl Fn(&'a Self, Block) -> &'a [Block],
    ) -> SecondaryMap<Block, bool> {
        let mut reached = SecondaryMap::<Block, bool>::new();
        let mut pending: Vec<Block> = starts.collect();
        while let Some(block) = pending.pop() {
            if !reached[block] {
                reached[block] = true;
                pending.extend(neighbours(self, block));
            }
        }
        reached
    }
}
