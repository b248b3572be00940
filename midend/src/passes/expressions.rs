//! Orders expressions by their need for registers (Sethi and Ullman, JACM 1970): of an operation's
//! operands, the one that needs more is computed first, whichever way the source nests them.
//!
//! It works on runs of pure instructions that each assign a variable of their own, since there any
//! order will do that computes a value before its uses. A value with one use is part of that use's
//! tree, and the others are roots.
//!
//! It needs a variable for each web, as `dead_code` leaves them, to find long runs. It leaves the same
//! instructions in the same runs. It is sound since nothing in a run but its last instruction can write
//! memory or a variable that is assigned elsewhere, and that one stays last.

use super::definitions::use_counts;
use crate::tac::{Function, Inst, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cmp::Reverse;

pub(super) fn order_by_need(function: &mut Function) {
    let uses = use_counts(function);
    let assignments = function.assignment_counts();
    let is_free =
        |inst: &Inst| inst.op.is_pure() && inst.dst.is_some_and(|it| assignments[it] == 1);
    for insts in function.blocks.values_mut() {
        // The instruction that ends a run stays last, but its operands are ordered too.
        for run in insts.split_inclusive_mut(|inst| !is_free(inst)).filter(|run| run.len() > 3) {
            let order = Forest::new(run, &uses).order();
            assert!(order.len() == run.len(), "each instruction is in one tree");
            assert!(order.last() == Some(&(run.len() - 1)), "the end of the run stays last");
            // The labels know nothing of values with several uses, so check that the order is better.
            let reordered: Vec<Inst> = order.into_iter().map(|index| run[index].clone()).collect();
            if peak(&reordered, &uses) < peak(run, &uses) {
                run.clone_from_slice(&reordered);
            }
        }
    }
}

/// A run's instructions, by their places in it.
struct Forest {
    /// The operands that only this instruction uses, the neediest first.
    children: Vec<SmallVec<[usize; 2]>>,
    is_root: Vec<bool>,
}

impl Forest {
    fn new(run: &[Inst], uses: &SecondaryMap<Var, u32>) -> Self {
        let mut forest = Self { children: Vec::new(), is_root: vec![true; run.len()] };
        let mut needs = Vec::<usize>::new();
        let mut used_once = FxHashMap::<Var, usize>::default();
        for (index, inst) in run.iter().enumerate() {
            // Label each instruction with the registers that its tree needs.
            let mut children: SmallVec<[usize; 2]> =
                inst.op.uses().iter().filter_map(|var| used_once.remove(var)).collect();
            children.sort_by_key(|&child| (Reverse(needs[child]), child));
            // While an operand is computed, those before it each hold a register.
            let need = children.iter().enumerate().map(|(held, &child)| held + needs[child]).max();
            needs.push(need.unwrap_or(1));
            for &child in &children {
                forest.is_root[child] = false;
            }
            forest.children.push(children);
            used_once.extend(inst.dst.filter(|&dst| uses[dst] == 1).map(|dst| (dst, index)));
        }
        forest
    }

    /// Each tree in postorder. The roots keep their order, so each precedes its uses.
    fn order(&self) -> Vec<usize> {
        let mut pending: Vec<usize> =
            (0..self.is_root.len()).filter(|&it| self.is_root[it]).collect();
        let mut backwards = Vec::new();
        while let Some(index) = pending.pop() {
            backwards.push(index);
            pending.extend(&self.children[index]);
        }
        backwards.into_iter().rev().collect()
    }
}

/// The most values that are live at once, beyond those at the start. A value is taken to die when
/// the run has had all its uses.
fn peak(run: &[Inst], uses: &SecondaryMap<Var, u32>) -> i32 {
    let mut seen = FxHashMap::<Var, u32>::default();
    let (mut live, mut peak) = (0, 0);
    for inst in run {
        for var in inst.op.uses() {
            let seen = seen.entry(var).or_default();
            *seen += 1;
            live -= i32::from(*seen == uses[var]);
        }
        live += i32::from(inst.dst.is_some());
        peak = peak.max(live);
    }
    peak
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    #[test]
    fn the_operand_that_needs_two_registers_goes_before_that_which_needs_one() {
        assert_rewrites(
            each(|_, function| order_by_need(function)),
            "function f(a) { l = a + 1; b = a + 2; c = a + 3; r = b * c; x = l - r; [a] = x; return }",
            "function f(a) { b = a + 2; c = a + 3; r = b * c; l = a + 1; x = l - r; [a] = x; return }",
        );
    }

    #[test]
    fn a_load_does_not_pass_a_store() {
        assert_leaves(
            each(|_, function| order_by_need(function)),
            "function f(a) {
                 l = [a]; [a] = 0; b = a + 2; c = a + 3; r = b * c; x = l - r; [a] = x; return }",
        );
    }
}
