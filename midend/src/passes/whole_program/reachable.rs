//! Removes the functions that no run can reach.
//!
//! It needs nothing, and leaves no `FuncId` from before valid. It is sound since a run enters a function
//! only at a root, by a call that names it, or through a pointer that some code or data has the value of.

use super::Start;
use crate::passes::aliases::exposed_globals;
use crate::tac::{FuncId, Module, Operation, Storage};
use cranelift_entity::{PrimaryMap, SecondaryMap};

/// The others are numbered again, in the same order.
pub(super) fn remove_unreachable_functions(module: &mut Module, start: Start) {
    let roots = roots_and_targets_of_pointers(module, start);
    let is_reached = reached_from(module, roots);
    keep_only(module, &is_reached);
}

/// A word that stands for a function becomes plain data once nothing has its address.
fn roots_and_targets_of_pointers(module: &mut Module, start: Start) -> Vec<FuncId> {
    let is_exposed = exposed_globals(module);
    let mut roots = start.roots(module);
    for (id, global) in &mut module.globals {
        match global.storage {
            Storage::Code(function) if is_exposed[id] => roots.push(function),
            Storage::Code(_) => global.storage = Storage::Const,
            _ => {}
        }
    }
    roots
}

fn reached_from(module: &Module, mut pending: Vec<FuncId>) -> SecondaryMap<FuncId, bool> {
    let mut is_reached = SecondaryMap::<FuncId, bool>::new();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            pending.extend(module.functions[id].insts().filter_map(|inst| inst.op.callee()));
        }
    }
    is_reached
}

fn keep_only(module: &mut Module, is_reached: &SecondaryMap<FuncId, bool>) {
    let (mut kept, mut numbers) =
        (PrimaryMap::new(), SecondaryMap::<FuncId, Option<FuncId>>::new());
    for (id, function) in std::mem::take(&mut module.functions) {
        if is_reached[id] {
            numbers[id] = Some(kept.push(function));
        }
    }
    module.functions = kept;

    // Calls and code words name the functions by their new numbers.
    let renumber = |id: &mut FuncId| *id = numbers[*id].expect("what is named is reached");
    for inst in module.functions.values_mut().flat_map(|it| it.blocks.values_mut().flatten()) {
        if let Operation::Call(callee, _) | Operation::TailCall(callee, _) = &mut inst.op {
            renumber(callee);
        }
    }
    for global in module.globals.values_mut() {
        if let Storage::Code(function) = &mut global.storage {
            renumber(function);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, module};

    const PROGRAM: &str = "code taken = pointed; code untaken = unused
        function unused() { return }
        function pointed() { return }
        function called() { return }
        function main() int { called(); return &taken[0]:u8 }";

    #[test]
    fn what_is_neither_called_nor_pointed_to_goes() {
        let mut module = module(PROGRAM);
        remove_unreachable_functions(&mut module, Start { entry: Some("main"), set: &[] });
        let names: Vec<&str> = module.functions.values().map(|it| &*it.name).collect();
        assert_eq!(names, ["pointed", "called", "main"]);
        let text = module.to_string();
        assert!(text.contains("code taken = pointed") && text.contains("  called()"), "{text}");
    }

    #[test]
    fn without_an_entry_everything_stays() {
        assert_leaves(|module| remove_unreachable_functions(module, Start::default()), PROGRAM);
    }
}
