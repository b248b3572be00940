//! Liveness, for any code that can list what it reads and writes.
//!
//! Each variable is traced backwards from its reads until a write stops it. That takes time in
//! proportion to the result, and the sets come out sorted.

use super::Cfg;
use crate::tac::{Block, Function, Var};
use cranelift_entity::{EntityRef, SecondaryMap};

/// What code does with a variable.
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
        scan: impl FnMut(Block, &mut dyn FnMut(V, Access)),
    ) -> Self {
        let firsts = first_accesses(cfg, variables, scan);
        let mut liveness = Self { live_in: SecondaryMap::new(), live_out: SecondaryMap::new() };
        // For each block, the latest variable that is known to be live into it or not.
        let mut settled = SecondaryMap::<Block, Option<V>>::with_capacity(cfg.blocks().len());
        let mut pending = Vec::new();
        for accesses in firsts.chunk_by(|a, b| a.var == b.var) {
            // A variable is live into the blocks that read it first, and not those that write it first.
            let var = accesses[0].var;
            for first in accesses {
                settled[first.block] = Some(var);
                if first.access == Access::Read {
                    pending.push(first.block);
                }
            }
            // It is then live out of their predecessors, and into those that do not touch it.
            while let Some(block) = pending.pop() {
                liveness.live_in[block].push(var);
                for &from in cfg.predecessors(block) {
                    if liveness.live_out[from].last() != Some(&var) {
                        liveness.live_out[from].push(var);
                    }
                    if settled[from] != Some(var) {
                        settled[from] = Some(var);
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

/// Only a block's first access to a variable matters: it makes it live there, or it kills it.
struct FirstAccess<V> {
    var: V,
    block: Block,
    access: Access,
}

/// Sorted by variable. Variables that are live into no block are left out.
fn first_accesses<V: EntityRef + Ord>(
    cfg: &Cfg,
    variables: usize,
    mut scan: impl FnMut(Block, &mut dyn FnMut(V, Access)),
) -> Vec<FirstAccess<V>> {
    let mut last_seen_in = vec![None; variables];
    let mut is_ever_read_first = vec![false; variables];
    let mut firsts = Vec::new();
    for &block in cfg.reverse_postorder() {
        scan(block, &mut |var, access| {
            if last_seen_in[var.index()] != Some(block) {
                last_seen_in[var.index()] = Some(block);
                is_ever_read_first[var.index()] |= access == Access::Read;
                firsts.push(FirstAccess { var, block, access });
            }
        });
    }
    firsts.retain(|first| is_ever_read_first[first.var.index()]);
    firsts.sort_unstable_by_key(|first| first.var);
    firsts
}

/// The liveness of a function's variables other than its statics.
pub fn local_liveness(function: &Function, cfg: &Cfg) -> Liveness {
    Liveness::compute(cfg, function.vars.len(), |block, access| {
        let is_local = |var: &Var| function.vars[*var].home.is_none();
        for inst in &function.blocks[block] {
            for var in inst.op.uses().into_iter().filter(is_local) {
                access(var, Access::Read);
            }
            if let Some(var) = inst.dst.filter(is_local) {
                access(var, Access::Write);
            }
        }
    })
}

/// A set to carry through a block: every operation takes constant time, and iterating or
/// resetting it costs only its size.
pub(crate) struct LiveSet<V> {
    members: Vec<V>,
    /// Where each variable is in `members`. For one that is not, this is anything.
    places: Vec<u32>,
}

impl<V: EntityRef> LiveSet<V> {
    pub fn new(variables: usize) -> Self {
        Self { members: Vec::new(), places: vec![0; variables] }
    }

    pub fn reset(&mut self, members: &[V]) {
        self.members.clear();
        for &var in members {
            self.insert(var);
        }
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
