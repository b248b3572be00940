//! Where each variable is assigned, and how often it is read.

use crate::analysis::{LoopId, Loops};
use crate::tac::{Function, Var};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

pub(super) struct Definitions {
    /// The places, in the linear order, of the blocks that assign it. Ascending.
    places: SecondaryMap<Var, SmallVec<[u32; 4]>>,
    is_static: SecondaryMap<Var, bool>,
}

impl Definitions {
    pub fn new(function: &Function, loops: &Loops) -> Self {
        let mut this = Self { places: SecondaryMap::new(), is_static: SecondaryMap::new() };
        for &param in &function.params {
            this.places[param].push(0);
        }
        for (var, _) in function.statics() {
            this.is_static[var] = true;
        }
        for (place, &block) in (0..).zip(loops.linear_order()) {
            for dst in function.blocks[block].iter().filter_map(|inst| inst.dst) {
                this.places[dst].push(place);
            }
        }
        this
    }

    /// Whether it is a local with one definition, which then dominates its uses.
    pub fn is_single(&self, var: Var) -> bool {
        !self.is_static[var] && self.places[var].len() == 1
    }

    pub fn is_assigned_in(&self, loops: &Loops, id: LoopId, var: Var) -> bool {
        let (blocks, places) = (loops.blocks(id), &self.places[var]);
        let start = loops.place(blocks[0]);
        let first = places.get(places.partition_point(|&place| (place as usize) < start));
        first.is_some_and(|&place| (place as usize) < start + blocks.len())
    }

    /// Records that a variable's one definition is now in the block at `place`.
    pub fn move_to(&mut self, var: Var, place: usize) {
        self.places[var] = SmallVec::from_slice(&[place as u32]);
    }

    /// Records that a new variable is assigned several times in the block at `place`.
    pub fn add_varying(&mut self, var: Var, place: usize) {
        self.places[var] = SmallVec::from_slice(&[place as u32; 2]);
    }
}

pub(super) fn use_counts(function: &Function) -> SecondaryMap<Var, u32> {
    let mut counts = SecondaryMap::new();
    for var in function.insts().flat_map(|inst| inst.op.uses()) {
        counts[var] += 1;
    }
    counts
}
