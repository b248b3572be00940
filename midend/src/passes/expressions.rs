//! Orders expressions by their need for registers (Sethi and Ullman, JACM 1970): of an operation's
//! operands, the one that needs more is computed first, whichever way the source nests them.
//!
//! It works on runs of pure instructions that each assign a variable of their own, since there any
//! order will do that computes a value before its uses. A value with one use is part of that use's
//! tree, and the others are roots.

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
