//! A global that nothing writes is a constant.

use super::Start;
use crate::analysis::Reach;
use crate::passes::Pointers;
use crate::passes::aliases::exposed_globals;
use crate::tac::{
    Address, Base, Block, Class, FuncId, Function, Global, GlobalId, Inst, Module, Operation,
    Storage, Width,
};
use cranelift_entity::{PrimaryMap, SecondaryMap};

/// Gives the functions that can now be simplified.
pub(super) fn fold(
    module: &mut Module,
    pointers: &Pointers,
    start: Start,
) -> SecondaryMap<FuncId, bool> {
    let mut is_assigned = SecondaryMap::<GlobalId, bool>::new();
    for function in module.functions.values() {
        for home in function.insts().filter_map(|inst| function.vars[inst.dst?].home) {
            is_assigned[home] = true;
        }
    }
    let (is_exposed, roots) = (exposed_globals(module), start.roots(module));
    let is_stored = |id: GlobalId| {
        let Pointers { points_to, mod_ref } = pointers;
        let (object, writes) =
            (Reach::only(points_to.global(id)), |root| &mod_ref.of_call(root.into()).writes);
        roots.iter().any(|&root| writes(root).meets(points_to, &object, is_exposed[id]))
    };

    let mut is_new_constant = SecondaryMap::<GlobalId, bool>::new();
    for (id, global) in &mut module.globals {
        // A 64-bit variable is set under the name that its halves share.
        let name = global.name.strip_suffix("$lo").or(global.name.strip_suffix("$hi"));
        let is_set = start.set.iter().any(|(set, _)| *set == global.name || Some(&**set) == name);
        is_new_constant[id] = match global.storage {
            _ if is_set || start.entry.is_none() => false,
            Storage::Static => !is_assigned[id],
            Storage::Data => !is_stored(id),
            Storage::Const | Storage::Code(_) => false,
        };
        if is_new_constant[id] {
            global.storage = Storage::Const;
        }
    }

    let mut changed = SecondaryMap::new();
    for (id, function) in &mut module.functions {
        load_former_statics(function, &module.globals);
        let is_folded =
            |it: &Address| matches!(it.base, Base::Global(global) if is_new_constant[global]);
        changed[id] = function.insts().any(|inst| inst.op.address().is_some_and(is_folded));
    }
    changed
}

/// A static that has become constant data is a local that is loaded on entry. That load folds.
fn load_former_statics(function: &mut Function, globals: &PrimaryMap<GlobalId, Global>) {
    let site = function.blocks[Block::ENTRY][0].site;
    for (var, home) in function.statics().collect::<Vec<_>>() {
        if globals[home].storage == Storage::Const {
            let width =
                if function.class_of(var) == Class::Float { Width::F64 } else { Width::Word };
            let address = Address::of_global(home, width);
            function.vars[var].home = None;
            function.blocks[Block::ENTRY]
                .insert(0, Inst { dst: Some(var), op: Operation::Load(address), site });
        }
    }
}
