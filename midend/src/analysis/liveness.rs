//! Liveness, for any code that can list what it reads and writes.
//!
//! Each variable is traced backwards from its reads until a write stops it. That takes time in
//! proportion to the result, and the sets come out sorted.

use super::Cfg;
use crate::tac::{Block, Function, Var};
use cranelift_entity::{EntityRef, SecondaryMap};

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
}

/// The variables whose value may still be read, at the ends of each block.
#[derive(Clone, Debug)]
pub struct Liveness<V: Clone = Var> {
    live_in: SecondaryMap<Block, Vec<V>>,
    live_out: SecondaryMap<Block, Vec<V>>,
}

impl<V: EntityRef + Ord> Liveness<V> {
    /// `scan` reports a block's accesses in order.
    pub fn compute(
        cfg: &Cfg,
        variables: usize,
        mut scan: impl FnMut(Block, &mut dyn FnMut(V, Access)),
    ) -> Self {
        // Only a block's first access to a variable matters: it makes it live, or it kills it.
        let mut last_seen = vec![None; variables];
        let mut is_exposed = vec![false; variables];
        let mut firsts = Vec::new();
        for &block in cfg.reverse_postorder() {
            scan(block, &mut |var, access| {
                if last_seen[var.index()].replace(block) != Some(block) {
                    is_exposed[var.index()] |= access == Access::Read;
                    firsts.push((var, block, access));
                }
            });
        }
        firsts.retain(|(var, ..)| is_exposed[var.index()]);
        firsts.sort_unstable_by_key(|&(var, ..)| var);

        let mut liveness = Self { live_in: SecondaryMap::new(), live_out: SecondaryMap::new() };
        let mut settled = vec![None; cfg.blocks().len()];
        let mut pending = Vec::new();
        for accesses in firsts.chunk_by(|a, b| a.0 == b.0) {
            let var = accesses[0].0;
            for &(_, block, access) in accesses {
                settled[block.index()] = Some(var);
                pending.extend((access == Access::Read).then_some(block));
            }
            while let Some(block) = pending.pop() {
                liveness.live_in[block].push(var);
                for &from in cfg.predecessors(block) {
                    if liveness.live_out[from].last() != Some(&var) {
                        liveness.live_out[from].push(var);
                    }
                    if settled[from.index()].replace(var) != Some(var) {
                        pending.push(from);
                    }
                }
            }
        }
        liveness
    }

    /// Sorted.
    pub fn live_in(&self, block: Block) -> &[V] {
        &self.live_in[block]
    }

    /// Sorted.
    pub fn live_out(&self, block: Block) -> &[V] {
        &self.live_out[block]
    }

    pub fn is_live_in(&self, block: Block, var: V) -> bool {
        self.live_in[block].binary_search(&var).is_ok()
    }

    pub fn is_live_out(&self, block: Block, var: V) -> bool {
        self.live_out[block].binary_search(&var).is_ok()
    }
}

/// The liveness of a function's variables other than its statics.
pub fn local_liveness(function: &Function, cfg: &Cfg) -> Liveness {
    Liveness::compute(cfg, function.vars.len(), |block, access| {
        let is_local = |var: &Var| function.vars[*var].home.is_none();
        for inst in &function.blocks[block] {
            inst.op.uses().into_iter().filter(is_local).for_each(|var| access(var, Access::Read));
            inst.dst.into_iter().filter(is_local).for_each(|var| access(var, Access::Write));
        }
    })
}

/// A set to carry through a block: every operation takes constant time, and iterating or
/// resetting it costs only its size.
pub(crate) struct LiveSet<V> {
    members: Vec<V>,
    places: Vec<u32>,
}

impl<V: EntityRef> LiveSet<V> {
    pub fn new(variables: usize) -> Self {
        Self { members: Vec::new(), places: vec![0; variables] }
    }

    pub fn reset(&mut self, members: &[V]) {
        self.members.clear();
        members.iter().for_each(|&var| _ = self.insert(var));
    }

    pub fn contains(&self, var: V) -> bool {
        self.members.get(self.places[var.index()] as usize) == Some(&var)
    }

    /// Whether it was absent.
    pub fn insert(&mut self, var: V) -> bool {
        let is_new = !self.contains(var);
        if is_new {
            self.places[var.index()] = self.members.len() as u32;
            self.members.push(var);
        }
        is_new
    }

    /// Whether it was present.
    pub fn remove(&mut self, var: V) -> bool {
        let was_present = self.contains(var);
        if was_present {
            let place = self.places[var.index()];
            self.members.swap_remove(place as usize);
            if let Some(moved) = self.members.get(place as usize) {
                self.places[moved.index()] = place;
            }
        }
        was_present
    }

    pub fn members(&self) -> &[V] {
        &self.members
    }
}
