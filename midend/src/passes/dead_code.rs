//! Removes the instructions whose results nothing needs.
//!
//! It needs every local to be assigned before it is read. It leaves each web as one variable, and
//! numbers the variables afresh, so no table of them outlives it. It is sound since it removes only
//! instructions with no effect but to assign a local that nothing which stays can read.

use crate::analysis::{Access, Cfg, split_webs};
use crate::tac::{Block, Function, Inst, Operation, Var};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use smallvec::SmallVec;

/// Also makes each web of a local a variable of its own, so that unrelated uses of one C variable
/// are allocated apart.
pub(super) fn remove(function: &mut Function) {
    // With a variable for each web, a definition is needed just if its variable is.
    rename_webs(function);
    let is_needed = needed_variables(function);

    // Sweep away the others.
    for insts in function.blocks.values_mut() {
        insts.retain_mut(|inst| {
            let Some(dst) = inst.dst else { return true };
            let is_dead = !is_needed[dst] && function.vars[dst].home.is_none();
            // A call stays for its effects, but loses its result.
            if is_dead && inst.op.is_call_or_service() {
                inst.dst = None;
            }
            let is_self_copy = inst.op == Operation::Copy(dst.into());
            !(is_dead && inst.op.is_removable() || is_self_copy)
        });
    }
}

/// Marks from the instructions that must stay, so a loop that only feeds itself is not needed.
fn needed_variables(function: &Function) -> SecondaryMap<Var, bool> {
    let mut pending = Vec::new();
    // For each local, what its removable definitions read.
    let mut sources = SecondaryMap::<Var, SmallVec<[Var; 4]>>::new();
    for inst in function.insts() {
        match inst.dst {
            Some(dst) if inst.op.is_removable() && function.vars[dst].home.is_none() => {
                sources[dst].extend(inst.op.uses());
            }
            _ => pending.extend(inst.op.uses()),
        }
    }
    // What a needed variable is computed from is needed too.
    let mut is_needed = SecondaryMap::<Var, bool>::new();
    while let Some(var) = pending.pop() {
        if !is_needed[var] {
            is_needed[var] = true;
            pending.extend_from_slice(&sources[var]);
        }
    }
    is_needed
}

fn rename_webs(function: &mut Function) {
    let cfg = Cfg::new(function);
    let Function { params, vars, blocks, .. } = function;
    // Web numbers stand in for the locals while the statics keep theirs, so tell them apart first.
    let (mut is_static, mut starts) = (Vec::new(), SecondaryMap::<Block, usize>::new());
    for (block, insts) in blocks.iter_mut() {
        starts[block] = is_static.len();
        for_each_mention(insts, |var, _| is_static.push(vars[*var].home.is_some()));
    }

    // Rename each mention of a local to its web. The parameters are assigned on entry.
    let webs = split_webs(&cfg, vars.len(), |block, access| {
        if block == Block::ENTRY {
            for param in params.iter_mut() {
                access(param, Access::Write);
            }
        }
        let mut is_static = is_static[starts[block]..].iter();
        for_each_mention(&mut blocks[block], |var, kind| {
            if is_static.next() == Some(&false) {
                access(var, kind);
            }
        });
    });

    // The webs are the new variables, and the statics follow them.
    let mut renamed: PrimaryMap<Var, _> =
        webs.values().map(|&original| vars[original].clone()).collect();
    let mut statics = SecondaryMap::<Var, Option<Var>>::new();
    let mut is_static = is_static.into_iter();
    for insts in blocks.values_mut() {
        for_each_mention(insts, |var, _| {
            if is_static.next() == Some(true) {
                *var = *statics[*var].get_or_insert_with(|| renamed.push(vars[*var].clone()));
            }
        });
    }
    assert!(is_static.next().is_none(), "each walk meets the same mentions");
    *vars = renamed;
}

fn for_each_mention(insts: &mut [Inst], mut visit: impl FnMut(&mut Var, Access)) {
    for inst in insts {
        inst.op.for_each_use_mut(|var| visit(var, Access::Read));
        if let Some(dst) = &mut inst.dst {
            visit(dst, Access::Write);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    #[test]
    fn a_counter_that_feeds_only_itself_goes_and_a_call_loses_its_result() {
        assert_rewrites(
            each(|_, function| remove(function)),
            "function f(n) int {
                 count = 0; goto L1
             L1: count = count + 1; x = f(n); n = n - 1; if n goto L1 else L2
             L2: return n }",
            "function f(n) int {
                 goto L1
             L1: f(n); n = n - 1; if n goto L1 else L2
             L2: return n }",
        );
    }

    #[test]
    fn unrelated_uses_of_a_name_become_two_variables() {
        assert_rewrites(
            each(|_, function| remove(function)),
            "function f(p) { x = p + 1; [p] = x; x = p + 2; [p] = x; return }",
            "function f(p) { x = p + 1; [p] = x; x.1 = p + 2; [p] = x.1; return }",
        );
    }

    #[test]
    fn what_may_trap_or_be_seen_stays() {
        assert_leaves(
            each(|_, function| remove(function)),
            "static s; function f(p) { q = 1 / p; v = [p]:volatile; s = p; return }",
        );
    }
}
