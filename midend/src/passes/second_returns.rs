//! Leaves no variable live across a `setjmp`.
//!
//! Its second return comes out of some later call. By then the registers hold other values, and so
//! may any spill slot that an allocator has used again. So each local that is live across it gets a
//! word of the frame to itself, and is loaded from there after the `setjmp`. The accesses are volatile,
//! so that no pass takes them away. There are two ways to fill the word:
//!
//! - [`keep_latest`] comes before the other passes, and stores at every assignment. A variable of the
//!   source then has its latest value after a second return, which is more than C promises.
//! - [`keep_as_it_was`] comes after them, and stores just before the `setjmp`. Those passes see only
//!   the edge of the first return, and may have put one variable in place of another that equals it
//!   there. That holds on the second return too only if all are as they were.

use crate::analysis::{Cfg, local_liveness};
use crate::tac::{
    Address, Base, Block, Class, FrameObject, Function, Inst, Lifetime, Operation, Site, Unit, Var,
    Width,
};
use std::collections::{BTreeMap, BTreeSet};

/// The locals that are live across each `setjmp`, by its block and its index there.
type Crossings = BTreeMap<(Block, usize), BTreeSet<Var>>;

pub(super) fn keep_latest(function: &mut Function) {
    if !function.calls_setjmp() {
        return;
    }
    let crossings = crossings(function);
    let mut words = BTreeMap::new();
    for &var in crossings.values().flatten() {
        words.entry(var).or_insert_with(|| reserve_word(function, var));
    }
    let store = |var: Var, site: Site| {
        Some(Inst { dst: None, op: Operation::Store(*words.get(&var)?, var.into()), site })
    };

    for (block, insts) in &mut function.blocks {
        let mut code = Vec::with_capacity(insts.len());
        // A parameter is assigned on entry.
        if block == Block::ENTRY {
            code.extend(function.params.iter().filter_map(|&param| store(param, insts[0].site)));
        }
        for (index, inst) in insts.drain(..).enumerate() {
            let Inst { dst, site, .. } = inst;
            code.push(inst);
            code.extend(dst.and_then(|dst| store(dst, site)));
            for &var in crossings.get(&(block, index)).into_iter().flatten() {
                code.push(Inst { dst: Some(var), op: Operation::Load(words[&var]), site });
            }
        }
        *insts = code;
    }
}

pub(super) fn keep_as_it_was(function: &mut Function) {
    if !function.calls_setjmp() {
        return;
    }
    // The last goes first, so that the others' indices stay true.
    for ((block, index), live) in crossings(function).into_iter().rev() {
        let site = function.blocks[block][index].site;
        let (mut stores, mut loads) = (Vec::new(), Vec::new());
        for var in live {
            let word = reserve_word(function, var);
            stores.push(Inst { dst: None, op: Operation::Store(word, var.into()), site });
            loads.push(Inst { dst: Some(var), op: Operation::Load(word), site });
        }
        function.blocks[block].splice(index + 1..index + 1, loads);
        function.blocks[block].splice(index..index, stores);
    }
}

fn crossings(function: &Function) -> Crossings {
    let liveness = local_liveness(function, &Cfg::new(function));
    let mut crossings = Crossings::new();
    for (block, insts) in &function.blocks {
        if !insts.iter().any(|inst| inst.op.returns_twice()) {
            continue;
        }
        // Go backwards from the block's end. A static needs no word, since it has its home.
        let mut live: BTreeSet<Var> = liveness.live_out(block).iter().copied().collect();
        for (index, inst) in insts.iter().enumerate().rev() {
            live.retain(|&var| Some(var) != inst.dst && function.vars[var].home.is_none());
            if inst.op.returns_twice() {
                crossings.insert((block, index), live.clone());
            }
            live.extend(inst.op.uses());
        }
    }
    crossings
}

fn reserve_word(function: &mut Function, var: Var) -> Address {
    let data = &function.vars[var];
    let object = function.objects.push(FrameObject {
        name: format!("{}.kept", data.name.as_deref().unwrap_or("temporary")).into(),
        words: data.class.words() as u32,
        lifetime: Lifetime::WHOLE_CALL,
    });
    let (width, unit) = match data.class {
        Class::Integer => (Width::Word, Unit::Word),
        Class::Float => (Width::F64, Unit::Byte),
    };
    Address { base: Base::Frame(object), index: None, offset: 0, unit, width, is_volatile: true }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    const KEPT: &str = "function f(p, n) int {
        local n.kept[1]
        n.kept[0]:volatile = n; r = @setjmp(p); n = n.kept[0]:volatile
        n = n + r; n.kept[0]:volatile = n; return n }";

    #[test]
    fn what_is_live_across_is_stored_at_each_assignment_and_loaded_after() {
        assert_rewrites(
            each(|_, function| keep_latest(function)),
            "function f(p, n) int { r = @setjmp(p); n = n + r; return n }",
            KEPT,
        );
    }

    #[test]
    fn after_the_passes_it_is_stored_only_before_the_setjmp() {
        assert_rewrites(
            each(|_, function| keep_as_it_was(function)),
            "function f(p, n) int { r = @setjmp(p); n = n + r; return n }",
            "function f(p, n) int {
                 local n.kept[1]
                 n.kept[0]:volatile = n; r = @setjmp(p); n = n.kept[0]:volatile
                 n = n + r; return n }",
        );
    }

    #[test]
    fn a_static_needs_no_word_and_a_second_run_finds_nothing() {
        let pass = || each(|_, function| keep_latest(function));
        assert_leaves(pass(), "static s\nfunction f(p) int { s = 1; @setjmp(p); return s }");
        assert_leaves(pass(), KEPT);
    }
}
