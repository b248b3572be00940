//! Tidies the stores of an allocator that stores a variable whenever it leaves its register.

use crate::analysis::LiveSet;
use crate::regalloc::{Allocation, Edit, Location, OpId, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// Drops the stores of values that memory holds on every path. Then, for each variable where that
/// is cheaper, stores after each definition instead. The problem must be coalesced.
pub(crate) fn prune_stores(problem: &Problem, allocation: &mut Allocation) {
    let groups = problem.variables().filter(|&(var, variable)| variable.group == var);
    let pruner = Pruner { problem, owners: groups.map(|(var, it)| (it.memory, var)).collect() };
    let stale_at_entry = pruner.find_stale(allocation);
    let mut stale = LiveSet::new(problem.variables().len());
    for block in problem.cfg().blocks() {
        stale.reset(&stale_at_entry[block]);
        pruner.walk(allocation, block, &mut stale, true);
    }
    pruner.store_at_definitions(allocation);
}

struct Pruner<'a> {
    problem: &'a Problem,
    owners: FxHashMap<Location, Var>,
}

impl Pruner<'_> {
    fn stored_by(&self, edit: &Edit) -> Option<Var> {
        match edit {
            Edit::Move { to, .. } if to.is_memory() => self.owners.get(to).copied(),
            _ => None,
        }
    }

    /// The variables whose memory may be out of date at the start of each block.
    fn find_stale(&self, allocation: &mut Allocation) -> SecondaryMap<Block, Vec<Var>> {
        let problem = self.problem;
        let mut at_entry = SecondaryMap::<Block, Vec<Var>>::new();
        let in_registers = problem.entry_values().filter(|(_, at)| !at.is_memory());
        at_entry[Block::ENTRY] = in_registers.map(|(var, _)| var).collect();
        let mut stale = LiveSet::new(problem.variables().len());
        let mut pending: BTreeSet<usize> = (0..problem.cfg().blocks().len()).collect();
        while let Some(place) = pending.pop_first() {
            let block = problem.loops().linear_order()[place];
            stale.reset(&at_entry[block]);
            self.walk(allocation, block, &mut stale, false);
            for &to in problem.cfg().successors(block) {
                for &var in stale.members() {
                    if !at_entry[to].contains(&var) && problem.needed().blocks().is_live_in(to, var)
                    {
                        at_entry[to].push(var);
                        pending.insert(problem.loops().place(to));
                    }
                }
            }
        }
        at_entry
    }

    fn walk(
        &self,
        allocation: &mut Allocation,
        block: Block,
        stale: &mut LiveSet<Var>,
        prunes: bool,
    ) {
        let pass = |edits: &mut Vec<Edit>, stale: &mut LiveSet<Var>| {
            edits
                .retain(|edit| self.stored_by(edit).is_none_or(|var| stale.remove(var)) || !prunes);
        };
        for (id, op) in self.problem.ops_in(block) {
            let step = &mut allocation[id];
            pass(&mut step.before, stale);
            match op.def.zip(step.def) {
                Some((def, Location::Register(_))) => _ = stale.insert(def),
                Some((def, _)) => _ = stale.remove(def),
                None => {}
            }
            pass(&mut step.after, stale);
        }
    }

    fn store_at_definitions(&self, allocation: &mut Allocation) {
        let problem = self.problem;
        let definition = |allocation: &Allocation, id: OpId| {
            let def = problem.op(id).def.filter(|&def| !problem.needed().ends_at(id, def));
            def.zip(allocation[id].def.filter(|at| !at.is_memory()))
        };
        let arrivals = || problem.entry_values().filter(|(_, at)| !at.is_memory());
        let mut saving = SecondaryMap::<Var, f64>::new();
        arrivals().for_each(|(var, _)| saving[var] -= problem.frequency(Block::ENTRY));
        for (id, op) in problem.ops() {
            let edits = allocation[id].before.iter().chain(&allocation[id].after);
            edits
                .filter_map(|edit| self.stored_by(edit))
                .for_each(|var| saving[var] += op.frequency);
            definition(allocation, id).into_iter().for_each(|(def, _)| saving[def] -= op.frequency);
        }

        let gains = |var: Var| saving[var] > 0.0;
        let stays = |edit: &Edit| !self.stored_by(edit).is_some_and(gains);
        let store = |(var, at): (Var, Location)| Edit::copy(at, problem.variable(var).memory);
        for (id, _) in problem.ops() {
            let result = definition(allocation, id).filter(|&(def, _)| gains(def));
            allocation[id].before.retain(stays);
            allocation[id].after.retain(stays);
            allocation[id].after.splice(..0, result.map(store));
        }
        let first = &mut allocation[problem.first_op(Block::ENTRY)];
        first.before.splice(..0, arrivals().filter(|&(var, _)| gains(var)).map(store));
    }
}
