//! Groups the variables that copies connect and that never hold different values while both are
//! needed. A group can share one register and one word of memory.
//!
//! Groups are the one way in which the built-in allocators let variables share a place. That is
//! what makes the optimum over groups a floor for all of them. Copies in deeper loops go first;
//! frequencies play no part, so a profile does not change the groups.

use crate::analysis::Loops;
use crate::regalloc::{Lifetimes, Op, OpId, OpKind, Role, Variable};
use crate::support::UnionFind;
use crate::tac::Var;
use cranelift_entity::{EntityRef, PrimaryMap};
use std::cmp::Reverse;

pub(super) fn form_groups(
    variables: &mut PrimaryMap<Var, Variable>,
    ops: &PrimaryMap<OpId, Op>,
    needed: &Lifetimes,
    loops: &Loops,
) {
    let copies = ops.values().filter(|op| op.kind == OpKind::Copy);
    let mut copies: Vec<_> =
        copies.filter_map(|op| Some((op.origin.block, op.uses[0], op.def?))).collect();
    if copies.is_empty() {
        return;
    }
    copies.sort_by_key(|&(block, ..)| Reverse(loops.depth(block)));
    let mut related = UnionFind::new(variables.len());
    let mut is_copied = vec![false; variables.len()];
    for &(_, source, dst) in &copies {
        related.union(source.index(), dst.index());
        (is_copied[source.index()], is_copied[dst.index()]) = (true, true);
    }

    let mut conflicts = vec![Vec::new(); variables.len()];
    let (mut live, mut current) = (Vec::new(), None);
    for (id, op) in ops {
        if current.replace(op.origin.block) != Some(op.origin.block) {
            live = needed.blocks().live_in(op.origin.block).to_vec();
        }
        needed.advance(id, &mut live);
        for &written in op.overwrites.iter().chain(&op.def).filter(|it| is_copied[it.index()]) {
            let family = related.find(written.index());
            for &other in &live {
                let is_equal = other == written || op.kind == OpKind::Copy && other == op.uses[0];
                if !is_equal && related.find(other.index()) == family {
                    conflicts[written.index()].push(other.index());
                    conflicts[other.index()].push(written.index());
                }
            }
        }
    }

    let mut groups = UnionFind::new(variables.len());
    // A parameter or static names its group, and brings its own place to it.
    let rank = |root: usize| {
        let variable = &variables[Var::new(root)];
        (variable.role != Role::Local, !variable.name.starts_with('%'))
    };
    for (_, source, dst) in copies {
        let (mut a, mut b) = (groups.find(source.index()), groups.find(dst.index()));
        if conflicts[a].len() > conflicts[b].len() {
            std::mem::swap(&mut a, &mut b);
        }
        if a == b || rank(a).0 && rank(b).0 || conflicts[a].iter().any(|&it| groups.find(it) == b) {
            continue;
        }
        let mut all = std::mem::take(&mut conflicts[b]);
        all.append(&mut conflicts[a]);
        let (kept, absorbed) = if rank(a) >= rank(b) { (a, b) } else { (b, a) };
        groups.union(kept, absorbed);
        conflicts[kept] = all;
    }
    for var in variables.keys() {
        let group = Var::new(groups.find(var.index()));
        (variables[var].group, variables[var].memory) = (group, variables[group].memory);
    }
}
