//! In which blocks, and so in which loops, each variable occurs.

use super::{LoopId, Loops};
use crate::tac::{Function, Inst, Var};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

pub(crate) struct Occurrences {
    /// For each occurrence, its block's place in the linear order. Ascending.
    places: SecondaryMap<Var, SmallVec<[u32; 4]>>,
}

impl Occurrences {
    /// A parameter is assigned in the entry block.
    pub fn assignments(function: &Function, loops: &Loops) -> Self {
        Self::new(function, loops, |inst| inst.dst)
    }

    /// Reads and assignments.
    pub fn mentions(function: &Function, loops: &Loops) -> Self {
        Self::new(function, loops, |inst| inst.op.uses().into_iter().chain(inst.dst))
    }

    fn new<I: IntoIterator<Item = Var>>(
        function: &Function,
        loops: &Loops,
        vars_of: impl Fn(&Inst) -> I,
    ) -> Self {
        let mut places = SecondaryMap::<Var, SmallVec<[u32; 4]>>::new();
        for &param in &function.params {
            places[param].push(0);
        }
        for (place, &block) in (0..).zip(loops.linear_order()) {
            for var in function.blocks[block].iter().flat_map(&vars_of) {
                places[var].push(place);
            }
        }
        Self { places }
    }

    pub fn places(&self, var: Var) -> &[u32] {
        &self.places[var]
    }

    pub fn set_places(&mut self, var: Var, places: &[u32]) {
        self.places[var] = SmallVec::from_slice(places);
    }

    pub fn is_in(&self, loops: &Loops, id: LoopId, var: Var) -> bool {
        let (blocks, places) = (loops.blocks(id), &self.places[var]);
        let start = loops.place(blocks[0]);
        let first = places.get(places.partition_point(|&place| (place as usize) < start));
        first.is_some_and(|&place| (place as usize) < start + blocks.len())
    }
}
