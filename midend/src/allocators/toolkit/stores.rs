//! Tidies the stores of an allocator that stores a variable whenever it leaves its register.

use crate::analysis::LiveSet;
use crate::regalloc::{Allocation, Edit, Location, Op, OpId, Problem, Reg, Step};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The problem must be coalesced, so that each word of memory has one owner.
pub(crate) fn prune_stores(problem: &Problem, allocation: &mut Allocation) {
    let groups = problem.variables().filter(|&(var, variable)| variable.group == var);
    let pruner = Pruner { problem, owners: groups.map(|(var, it)| (it.memory, var)).collect() };
    pruner.drop_redundant_stores(allocation);
    pruner.store_at_definitions(allocation);
}

struct Pruner<'a> {
    problem: &'a Problem,
    owners: FxHashMap<Location, Var>,
}

/// The variables whose memory may be out of date.
type Stale = LiveSet<Var>;

impl Pruner<'_> {
    fn stored_by(&self, edit: &Edit) -> Option<Var> {
        match edit {
            Edit::Move { to, .. } if to.is_memory() => self.owners.get(to).copied(),
            _ => None,
        }
    }

    /// Drops each store of a value that memory holds already, on every path.
    fn drop_redundant_stores(&self, allocation: &mut Allocation) {
        let stale_at_entry = self.find_stale(allocation);
        let mut stale = Stale::new(self.problem.variables().len());
        for block in self.problem.cfg().blocks() {
            stale.reset(&stale_at_entry[block]);
            for (id, op) in self.problem.ops_in(block) {
                let step = &mut allocation[id];
                step.before.retain(|edit| self.apply(edit, &mut stale));
                define(op, step, &mut stale);
                step.after.retain(|edit| self.apply(edit, &mut stale));
            }
        }
    }

    /// Carries `stale` over an edit, and says whether the edit does anything.
    fn apply(&self, edit: &Edit, stale: &mut Stale) -> bool {
        self.stored_by(edit).is_none_or(|var| stale.remove(var))
    }

    /// What is stale at the start of each block, on any path: a forward data-flow analysis.
    fn find_stale(&self, allocation: &Allocation) -> SecondaryMap<Block, Vec<Var>> {
        let problem = self.problem;
        let mut at_entry = SecondaryMap::<Block, Vec<Var>>::new();
        at_entry[Block::ENTRY] = problem.arrivals().map(|(var, _)| var).collect();
        let mut stale = Stale::new(problem.variables().len());
        // Places in the linear order. The earliest goes first.
        let mut pending: BTreeSet<usize> = (0..problem.cfg().blocks().len()).collect();
        while let Some(place) = pending.pop_first() {
            let block = problem.loops().linear_order()[place];
            stale.reset(&at_entry[block]);
            for (id, op) in problem.ops_in(block) {
                for edit in &allocation[id].before {
                    self.apply(edit, &mut stale);
                }
                define(op, &allocation[id], &mut stale);
                for edit in &allocation[id].after {
                    self.apply(edit, &mut stale);
                }
            }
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

    /// Where that is cheaper, stores a variable after each definition instead. Its memory is then
    /// always current, so it needs no other store.
    fn store_at_definitions(&self, allocation: &mut Allocation) {
        let problem = self.problem;
        let savings = self.savings_at_definitions(allocation);
        let gains = |var: Var| savings[var] > 0.0;
        let stays = |edit: &Edit| !self.stored_by(edit).is_some_and(gains);
        let store = |(var, reg): (Var, Reg)| Edit::copy(reg, problem.variable(var).memory);
        for (id, _) in problem.ops() {
            let step = &mut allocation[id];
            step.before.retain(stays);
            step.after.retain(stays);
            if let Some(result) = self.result_to_store(id, step).filter(|&(def, _)| gains(def)) {
                step.after.insert(0, store(result));
            }
        }
        // Arriving in a register is a definition too.
        let arrivals = problem.arrivals().filter(|&(var, _)| gains(var));
        allocation[problem.first_op(Block::ENTRY)].before.splice(..0, arrivals.map(store));
    }

    /// For each variable, the frequency of its stores less that of its definitions.
    fn savings_at_definitions(&self, allocation: &Allocation) -> SecondaryMap<Var, f64> {
        let mut savings = SecondaryMap::<Var, f64>::new();
        for (var, _) in self.problem.arrivals() {
            savings[var] -=
                self.problem.importance(self.problem.op(self.problem.first_op(Block::ENTRY)));
        }
        for (id, op) in self.problem.ops() {
            let step = &allocation[id];
            for var in step.before.iter().chain(&step.after).filter_map(|it| self.stored_by(it)) {
                savings[var] += self.problem.importance(op);
            }
            if let Some((def, _)) = self.result_to_store(id, step) {
                savings[def] -= self.problem.importance(op);
            }
        }
        savings
    }

    /// The op's result and its register, if it is in one and is needed afterwards.
    fn result_to_store(&self, id: OpId, step: &Step) -> Option<(Var, Reg)> {
        let def = self.problem.op(id).def.filter(|&def| !self.problem.needed().ends_at(id, def))?;
        Some((def, step.def?.register()?))
    }
}

/// Carries `stale` over the op itself.
fn define(op: &Op, step: &Step, stale: &mut Stale) {
    if let (Some(def), Some(place)) = (op.def, step.def) {
        if place.is_memory() {
            stale.remove(def);
        } else {
            stale.insert(def);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pose::testing::{problem, var};

    /// Puts every result in r1 and stores `x` before each op in `stores`. Gives the ops that still
    /// have a store before them, and those that have one after, once the stores are pruned.
    fn pruned(text: &str, stores: &[u32]) -> [Vec<u32>; 2] {
        let problem = problem(text, 4);
        let mut allocation = Allocation::new(&problem);
        for (id, op) in problem.ops() {
            allocation[id].def = op.def.map(|_| Reg::RESULT.into());
            if stores.contains(&id.as_u32()) {
                let memory = problem.variable(var(&problem, "x")).memory;
                allocation[id].before.push(Edit::copy(Reg::RESULT, memory));
            }
        }
        prune_stores(&problem, &mut allocation);
        let ops_where = |has_store: fn(&Step) -> bool| {
            allocation
                .steps()
                .filter(|(_, step)| has_store(step))
                .map(|(id, _)| id.as_u32())
                .collect()
        };
        [ops_where(|step| !step.before.is_empty()), ops_where(|step| !step.after.is_empty())]
    }

    #[test]
    fn a_second_store_of_the_same_value_goes_but_one_of_a_new_value_stays() {
        let text = "x = [0]\n[1] = x\n[2] = x\nx = x + 1\n[3] = x\nreturn x";
        assert_eq!(pruned(text, &[1, 2, 4]), [vec![1, 4], vec![]]);
    }

    #[test]
    fn a_store_in_a_loop_moves_to_the_definition_before_it() {
        // Op 1 jumps into the loop, and op 2 is its first.
        let text = "x = [0]\ntop: [1] = x\nif x goto top\nreturn x";
        assert_eq!(pruned(text, &[2]), [vec![], vec![0]]);
    }

    #[test]
    fn a_store_after_a_loop_does_not_move_to_the_definition_in_it() {
        let text = "top: x = [0]\nif x goto top\n[1] = x\nreturn x";
        let (after_loop, _) =
            problem(text, 4).ops().find(|(_, op)| op.origin.position.line == 3).unwrap();
        let stores = vec![after_loop.as_u32()];
        assert_eq!(pruned(text, &stores), [stores, vec![]]);
    }
}
