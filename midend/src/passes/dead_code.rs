//! Removes the instructions whose results nothing needs.

use crate::analysis::{Access, Cfg, split_webs};
use crate::tac::{Block, Function, Inst, Operation, Var};
use cranelift_entity::{PrimaryMap, SecondaryMap};

/// Also makes each web of a local a variable of its own, so that unrelated uses of one C variable
/// are allocated apart.
pub(super) fn remove(function: &mut Function) {
    rename_webs(function);
    let is_local = |var: Var| function.vars[var].home.is_none();
    let is_removable = |inst: &Inst| inst.op.is_pure() && inst.dst.is_some_and(is_local);

    let mut pending: Vec<Var> =
        function.insts().filter(|it| !is_removable(it)).flat_map(|it| it.op.uses()).collect();
    let removable = function.insts().filter(|inst| is_removable(inst));
    let mut definitions: Vec<(Var, &Inst)> =
        removable.filter_map(|inst| Some((inst.dst?, inst))).collect();
    definitions.sort_by_key(|&(var, _)| var);
    let mut is_needed = SecondaryMap::<Var, bool>::new();
    while let Some(var) = pending.pop() {
        if !std::mem::replace(&mut is_needed[var], true) {
            let from = &definitions[definitions.partition_point(|it| it.0 < var)..];
            pending.extend(from.iter().take_while(|it| it.0 == var).flat_map(|it| it.1.op.uses()));
        }
    }

    for insts in function.blocks.values_mut() {
        insts.retain_mut(|inst| {
            let Some(dst) = inst.dst else { return true };
            let is_dead = !is_needed[dst] && function.vars[dst].home.is_none();
            if is_dead && matches!(inst.op, Operation::Call(..) | Operation::Service(_)) {
                inst.dst = None;
            }
            !(is_dead && inst.op.is_pure() || inst.op == Operation::Copy(dst.into()))
        });
    }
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
    let webs = split_webs(&cfg, vars.len(), |block, access| {
        if block == Block::ENTRY {
            params.iter_mut().for_each(|param| access(param, Access::Write));
        }
        let mut is_static = is_static[starts[block]..].iter();
        for_each_mention(&mut blocks[block], |var, kind| {
            if is_static.next() == Some(&false) {
                access(var, kind);
            }
        });
    });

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
    *vars = renamed;
}

fn for_each_mention(insts: &mut [Inst], mut visit: impl FnMut(&mut Var, Access)) {
    for inst in insts {
        inst.op.for_each_use_mut(|var| visit(var, Access::Read));
        inst.dst.iter_mut().for_each(|var| visit(var, Access::Write));
    }
}
