//! Removes the functions that no run can reach.

use super::Start;
use crate::passes::aliases::exposed_globals;
use crate::tac::{FuncId, Module, Operation, Storage};
use cranelift_entity::{PrimaryMap, SecondaryMap};

/// The others are numbered again, in the same order.
pub(super) fn remove_unreachable_functions(module: &mut Module, start: Start) {
    // A word that stands for a function is plain data once nothing has its address.
    let is_exposed = exposed_globals(module);
    let mut pending = start.roots(module);
    for (id, global) in &mut module.globals {
        match global.storage {
            Storage::Code(function) if is_exposed[id] => pending.push(function),
            Storage::Code(_) => global.storage = Storage::Const,
            _ => {}
        }
    }
    let mut is_reached = SecondaryMap::<FuncId, bool>::new();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            pending.extend(module.functions[id].insts().filter_map(|inst| inst.op.callee()));
        }
    }

    let (mut kept, mut numbers) =
        (PrimaryMap::new(), SecondaryMap::<FuncId, Option<FuncId>>::new());
    for (id, function) in std::mem::take(&mut module.functions) {
        if is_reached[id] {
            numbers[id] = Some(kept.push(function));
        }
    }
    module.functions = kept;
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
