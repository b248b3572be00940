//! Ends a block at a call of a function that never returns.
//!
//! It needs the whole program. What followed the call goes, so no value waits for it, no register is
//! saved for it, and the guesses see a failure there. It is sound since a function returns only by a
//! path to a `return` on which every call does so too.

use crate::analysis::CallGraph;
use crate::tac::{Block, FuncId, Function, Inst, Module, Operation};
use cranelift_entity::SecondaryMap;

pub(super) fn cut_off(module: &mut Module) {
    let graph = CallGraph::new(module);
    let returns = functions_that_return(module, &graph);
    for (id, function) in &mut module.functions {
        // A call within a cycle stays as it is, so that it can still become a jump.
        let is_dead_end = |inst: &Inst| matches!(inst.op, Operation::Call(callee, _) if !returns[callee] && !graph.share_a_cycle(id, callee));
        for insts in function.blocks.values_mut() {
            let Some(index) = insts.iter().position(is_dead_end) else { continue };
            insts.truncate(index + 1);
            insts[index].dst = None;
            let op = Operation::Abort(b"this call cannot return"[..].into());
            insts.push(Inst { dst: None, op, site: insts[index].site });
        }
        function.remove_unreachable_blocks();
    }
}

/// Starts from none, and adds those that are shown to, until there are no more.
fn functions_that_return(module: &Module, graph: &CallGraph) -> SecondaryMap<FuncId, bool> {
    let mut returns = SecondaryMap::<FuncId, bool>::new();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for id in graph.bottom_up() {
            if !returns[id] && reaches_a_return(&module.functions[id], &returns) {
                (returns[id], has_changed) = (true, true);
            }
        }
    }
    returns
}

fn reaches_a_return(function: &Function, returns: &SecondaryMap<FuncId, bool>) -> bool {
    let comes_back = |inst: &Inst| inst.op.callee().is_none_or(|callee| returns[callee]);
    let (mut is_seen, mut pending) = (SecondaryMap::<Block, bool>::new(), vec![Block::ENTRY]);
    while let Some(block) = pending.pop() {
        if std::mem::replace(&mut is_seen[block], true)
            || !function.blocks[block].iter().all(comes_back)
        {
            continue;
        }
        let end = &function.terminator(block).op;
        if end.leaves() {
            return true;
        }
        pending.extend(end.successors());
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites};

    #[test]
    fn a_function_that_never_returns_is_found_through_its_callees() {
        assert_rewrites(
            cut_off,
            "function stop() { @exit(1) }
             function fail() { stop(); return }
             function f(c) int { if c goto L1 else L2; L1: fail(); goto L2; L2: return c }",
            "function f(c) int {
                 if c goto L1 else L2
             L1: fail(); @abort(\"this call cannot return\")
             L2: return c }",
        );
    }

    #[test]
    fn a_call_stays_if_one_path_returns_or_it_is_within_a_cycle() {
        assert_leaves(
            cut_off,
            "function check(c) { if c goto L1 else L2; L1: @exit(1); L2: return }
             function f(c) { check(c); return }
             function ping() { pong(); return }
             function pong() { ping(); return }",
        );
    }
}
