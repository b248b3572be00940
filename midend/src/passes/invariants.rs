//! Moves work out of loops that make no calls, where that saves traffic or registers:
//!
//! - a load that nothing in the loop overwrites happens once, before it;
//! - a word that the loop keeps storing lives in a variable, and is stored once, after it;
//!   if other loads may see that word, the stores stay and only its own loads go;
//! - arithmetic, which costs no traffic, moves only for those, or if it frees a register.
//!
//! It needs every block to be reachable, and finds most in loops that `rotate` has been through. It
//! leaves no critical edge. It is sound since it takes only from the blocks that every iteration runs, so
//! it adds no trap and no store; since what moves is pure, and is its variable's one definition; and
//! since `aliases` says that no other store of the loop reaches what is loaded early.

use super::Context;
use super::aliases::Aliases;
use super::definitions::{Definitions, use_counts};
use crate::analysis::{Cfg, LoopId, Loops};
use crate::tac::{Address, Block, Function, Inst, Operation, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

/// Loops with more accesses than this are left alone, since each pair of them is compared.
const MAX_ACCESSES: usize = 400;

pub(super) fn hoist(context: &Context, function: &mut Function) {
    // Then a loop's only entrant jumps to it, and each exit has a block of its own.
    function.split_critical_edges();
    let cfg = Cfg::new(function);
    cfg.assert_all_reachable();
    let loops = Loops::new(&cfg);
    let mut hoister = Hoister {
        aliases: Aliases::new(context, function),
        definitions: Definitions::new(function, &loops),
        uses: use_counts(function),
        function,
        cfg: &cfg,
        loops: &loops,
    };
    // Inner loops first, so that what leaves one may leave the next.
    for (id, data) in loops.iter().filter(|(_, data)| data.is_reducible) {
        let mut entrants =
            cfg.predecessors(data.header).iter().filter(|&&from| !loops.contains(id, from));
        if let (Some(&preheader), None) = (entrants.next(), entrants.next()) {
            assert!(
                cfg.successors(preheader) == [data.header],
                "a preheader leads only to its loop"
            );
            hoister.hoist_from(id, preheader);
        }
    }
}

/// `-O3` hoists after inlining, which loses what `restrict` says. So a function that has it goes early
/// too, unless a store could move into the lifetime of an object that will share its memory.
pub(super) fn hoist_while_restricted(context: &Context, function: &mut Function) {
    if function.restricted().next().is_some() && function.objects_in_use().nth(1).is_none() {
        hoist(context, function);
    }
}

struct Hoister<'a> {
    function: &'a mut Function,
    cfg: &'a Cfg,
    loops: &'a Loops,
    aliases: Aliases<'a>,
    definitions: Definitions,
    uses: SecondaryMap<Var, u32>,
}

/// A loop's instructions that compute the same value on every iteration, in order.
#[derive(Default)]
struct Invariants {
    insts: Vec<Inst>,
    /// For each result, the first result that equals it.
    first: FxHashMap<Var, Var>,
}

impl Invariants {
    fn canonical(&self, address: &Address) -> Address {
        Address {
            index: address.index.map(|index| *self.first.get(&index).unwrap_or(&index)),
            ..*address
        }
    }
}

#[derive(Clone, Copy)]
struct MemoryAccess {
    address: Address,
    is_load: bool,
}

/// A place in memory to hold in a variable while the loop runs.
#[derive(Clone, Copy)]
struct Promotion {
    address: Address,
    keeps_stores: bool,
}

impl Hoister<'_> {
    fn insts(&self, id: LoopId) -> impl Iterator<Item = &Inst> {
        self.loops.blocks(id).iter().flat_map(|&block| &self.function.blocks[block])
    }

    fn hoist_from(&mut self, id: LoopId, preheader: Block) {
        let accesses = self.insts(id).filter(|inst| inst.op.address().is_some()).count();
        if accesses > MAX_ACCESSES || self.insts(id).any(|it| it.op.is_call_or_service()) {
            return;
        }
        // Decide what can move, and what is worth moving.
        let unavoidable = self.loops.unavoidable_blocks(self.cfg, id);
        let invariants = self.find_invariants(id, &unavoidable);
        let promoted = self.find_promotable(id, &unavoidable, &invariants);
        let chosen = self.choose(id, &invariants, &promoted);

        // Move those instructions to the end of the preheader.
        let is_chosen = |inst: &Inst| inst.dst.is_some_and(|dst| chosen.contains(&dst));
        for &block in self.loops.blocks(id) {
            self.function.blocks[block].retain(|inst| !is_chosen(inst));
        }
        for &var in &chosen {
            self.definitions.move_to(var, self.loops.place(preheader));
        }
        let at = self.function.blocks[preheader].len() - 1;
        self.function.blocks[preheader]
            .splice(at..at, invariants.insts.iter().filter(|it| is_chosen(it)).cloned());

        // The promoted places have their addresses there now.
        for promotion in promoted {
            self.promote(id, preheader, promotion, &invariants);
        }
    }

    fn is_invariant(&self, id: LoopId, invariants: &Invariants, var: Var) -> bool {
        invariants.first.contains_key(&var) || !self.definitions.is_assigned_in(self.loops, id, var)
    }

    /// Only from blocks that every iteration runs, so that moving them adds no work and no trap.
    fn find_invariants(&self, id: LoopId, unavoidable: &[Block]) -> Invariants {
        let stores = self.insts(id).filter(|inst| matches!(inst.op, Operation::Store(..)));
        let stores: Vec<&Address> = stores.filter_map(|inst| inst.op.address()).collect();
        let mut invariants = Invariants::default();
        let mut results = FxHashMap::<Operation, Var>::default();
        for inst in unavoidable.iter().flat_map(|&block| &self.function.blocks[block]) {
            let Some(dst) =
                inst.dst.filter(|&dst| inst.op.is_pure() && self.definitions.is_single(dst))
            else {
                continue;
            };
            let is_overwritten =
                |address| stores.iter().any(|stored| self.aliases.may_overlap(address, stored));
            if inst.op.uses().into_iter().all(|var| self.is_invariant(id, &invariants, var))
                && !inst.op.address().is_some_and(is_overwritten)
            {
                let mut op = inst.op.clone();
                op.for_each_use_mut(|var| *var = *invariants.first.get(var).unwrap_or(var));
                invariants.first.insert(dst, *results.entry(op).or_insert(dst));
                invariants.insts.push(inst.clone());
            }
        }
        invariants
    }

    /// The places that every iteration stores to, and that no other store can reach.
    fn find_promotable(
        &self,
        id: LoopId,
        unavoidable: &[Block],
        invariants: &Invariants,
    ) -> Vec<Promotion> {
        let access = |inst: &Inst| {
            let address = invariants.canonical(inst.op.address()?);
            Some(MemoryAccess { address, is_load: inst.dst.is_some() })
        };
        let accesses: Vec<MemoryAccess> = self.insts(id).filter_map(access).collect();
        let mut promotable = Vec::<Promotion>::new();
        for inst in unavoidable.iter().flat_map(|&block| &self.function.blocks[block]) {
            let Some(MemoryAccess { address, is_load: false }) = access(inst) else { continue };
            let is_fixed =
                address.index.is_none_or(|index| self.is_invariant(id, invariants, index));
            if !is_fixed || promotable.iter().any(|known| known.address.is_same_place(&address)) {
                continue;
            }
            // The accesses that are surely to this place, and those that only may be.
            let overlapping =
                accesses.iter().filter(|it| self.aliases.may_overlap(&address, &it.address));
            let (own, others): (Vec<&MemoryAccess>, Vec<_>) =
                overlapping.partition(|it| address.is_same_place(&it.address));
            if others.iter().any(|it| !it.is_load) || own.iter().any(|it| it.address.is_volatile) {
                continue;
            }
            // If other loads may see the place, its stores must stay, and only its loads are saved.
            let keeps_stores = !others.is_empty();
            if !keeps_stores || own.iter().any(|it| it.is_load) {
                promotable.push(Promotion { address, keeps_stores });
            }
        }
        promotable
    }

    /// The results to compute before the loop.
    fn choose(
        &self,
        id: LoopId,
        invariants: &Invariants,
        promoted: &[Promotion],
    ) -> FxHashSet<Var> {
        let mut uses_inside = FxHashMap::<Var, u32>::default();
        for var in self.insts(id).flat_map(|inst| inst.op.uses()) {
            *uses_inside.entry(var).or_default() += 1;
        }

        // A promoted place needs its address. A load is always worth moving, and arithmetic is if
        // its operands then leave the loop.
        let mut chosen: FxHashSet<Var> =
            promoted.iter().filter_map(|it| it.address.index).collect();
        for inst in &invariants.insts {
            let at_hand = |var: &Var| chosen.contains(var) || !invariants.first.contains_key(var);
            let freed =
                inst.op.uses().into_iter().filter(|var| uses_inside[var] == 1 && at_hand(var));
            // An operand that is used elsewhere too stays live, though perhaps in memory.
            let relief: u32 = freed.map(|var| if self.uses[var] == 1 { 2 } else { 1 }).sum();
            if inst.op.address().is_some() || relief >= 2 && inst.op.uses().iter().all(at_hand) {
                chosen.extend(inst.dst);
            }
        }
        // What moves takes its operands with it.
        for inst in invariants.insts.iter().rev() {
            if inst.dst.is_some_and(|dst| chosen.contains(&dst)) {
                chosen.extend(inst.op.uses());
            }
        }
        chosen.retain(|var| invariants.first.contains_key(var));
        chosen
    }

    fn promote(
        &mut self,
        id: LoopId,
        preheader: Block,
        promotion: Promotion,
        invariants: &Invariants,
    ) {
        let Promotion { address, keeps_stores } = promotion;
        let var = self.function.temporary(address.width.class());
        self.definitions.add_varying(var, self.loops.place(self.loops.get(id).header));
        let mut site = self.function.terminator(preheader).site;
        let store = |site| Inst { dst: None, op: Operation::Store(address, var.into()), site };

        // In the loop, the variable stands for the place.
        let is_its_place = |other: &Address| invariants.canonical(other).is_same_place(&address);
        for &block in self.loops.blocks(id) {
            for mut inst in std::mem::take(&mut self.function.blocks[block]) {
                let insts = &mut self.function.blocks[block];
                if !inst.op.address().is_some_and(is_its_place) {
                    insts.push(inst);
                    continue;
                }
                let is_store = inst.op.is_store();
                site = inst.site;
                inst.access_variable_instead(var);
                insts.push(inst);
                if is_store && keeps_stores {
                    insts.push(store(site));
                }
            }
        }

        // It is loaded before the loop, and stored at each exit.
        let at = self.function.blocks[preheader].len() - 1;
        self.function.blocks[preheader]
            .insert(at, Inst { dst: Some(var), op: Operation::Load(address), site });
        let targets = self.loops.blocks(id).iter().flat_map(|&block| self.cfg.successors(block));
        for &exit in targets.filter(|&&to| !keeps_stores && !self.loops.contains(id, to)) {
            assert!(self.cfg.predecessors(exit).len() == 1, "only the loop leads to its exit");
            self.function.blocks[exit].insert(0, store(site));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    /// A loop with the given code before it, in it and after it.
    fn around(before: &str, body: &str, after: &str) -> String {
        format!(
            "function f(p, q, n) int {{
                 {before}; goto L1
             L1: {body}; n = n - 1; if n goto L2 else L3
             L2: goto L1
             L3: {after}; return n }}"
        )
    }

    #[test]
    fn a_load_moves_with_the_arithmetic_for_its_address() {
        assert_rewrites(
            each(hoist),
            &around("", "r = p + q; d = [r]; n = n - d", ""),
            &around("r = p + q; d = [r]", "n = n - d", ""),
        );
    }

    #[test]
    fn a_sum_lives_in_a_variable() {
        assert_rewrites(
            each(hoist),
            &around("", "s = [p]; s = s + n; [p] = s", ""),
            &around("%1 = [p]", "s = %1; s = s + n; %1 = s", "[p] = %1"),
        );
    }

    #[test]
    fn a_sum_that_another_load_may_see_keeps_its_stores() {
        assert_rewrites(
            each(hoist),
            &around("", "s = [p]; x = [q]; s = s + x; [p] = s", ""),
            &around("%1 = [p]", "s = %1; x = [q]; s = s + x; %1 = s; [p] = %1", ""),
        );
    }

    #[test]
    fn a_load_stays_if_the_loop_may_write_it_or_skip_it() {
        for body in [
            "d = [p]; [q] = d",
            "d = [p]; f(d, d, d)",
            "if q goto in else on; in: d = [p]; goto join; on: goto join; join: q = n",
        ] {
            assert_leaves(each(hoist), &around("", body, ""));
        }
    }
}
