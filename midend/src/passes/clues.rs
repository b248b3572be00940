//! Removes the clues: the instructions that tell `-O3` what C knows of an address.
//!
//! Each is a copy or a sum, and is there because no rule of folding sees through it. So what it
//! says stays true of its result, wherever the passes move that. The machine has none of them.
//!
//! This needs nothing, and leaves copies for `propagate`. It is sound since the passes assume less
//! without a clue than with it; except for a cast, in whose place the whole module is marked.

use crate::tac::{BinaryOp, FuncId, Function, Module, Operation, Service};
use cranelift_entity::SecondaryMap;

/// What a clue computes. `None` for any other operation.
fn meaning(op: &Operation) -> Option<Operation> {
    match *op {
        Operation::Binary(BinaryOp::Cast, address, offset) => {
            Some(Operation::Binary(BinaryOp::Add, address, offset))
        }
        Operation::Binary(BinaryOp::Within, index, _) => Some(Operation::Copy(index)),
        Operation::Service(Service::Claim { block, .. }) => Some(Operation::Copy(block)),
        Operation::Service(Service::Release { block, heap }) => {
            Some(Operation::Binary(BinaryOp::Sub, block, heap))
        }
        _ => None,
    }
}

pub(super) fn has_any(module: &Module) -> bool {
    module.functions.values().flat_map(Function::insts).any(|inst| inst.op.is_clue())
}

/// Gives the functions that had any.
pub(super) fn remove(module: &mut Module) -> SecondaryMap<FuncId, bool> {
    module.has_pointers_from_integers = module.has_casts();
    let mut changed = SecondaryMap::new();
    for (id, function) in &mut module.functions {
        for insts in function.blocks.values_mut() {
            insts.retain_mut(|inst| {
                let Some(plain) = meaning(&inst.op) else { return true };
                (inst.op, changed[id]) = (plain, true);
                inst.dst.is_some()
            });
        }
    }
    changed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_rewrites, module};

    #[test]
    fn each_is_printed_as_it_was_read_and_leaves_what_it_computes() {
        let before = "data heap[9]
            function f(p, i) int { j = i within 9; q = @claim(p, 0); n = @release(q, &heap[0]); return n }";
        assert_rewrites(|_| {}, before, before);
        assert_rewrites(
            |module| _ = remove(module),
            before,
            "function f(p, i) int { j = i; q = p; n = q - &heap[0]; return n }",
        );
    }

    #[test]
    fn a_cast_leaves_its_mark_on_the_module() {
        let mut module = module("function f(p) int { n = p cast 0; return n }");
        remove(&mut module);
        let text = module.to_string();
        assert!(text.contains(".pointers from integers") && text.contains("n = p + 0"), "{text}");
    }
}
