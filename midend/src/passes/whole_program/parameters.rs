//! Removes the parameters that are never read, or that every call gives the same constant.

use crate::analysis::CallGraph;
use crate::passes::definitions::use_counts;
use crate::tac::{Block, FuncId, Function, Inst, Module, Operand, Operation, Var};
use cranelift_entity::SecondaryMap;

/// Where a function is called.
#[derive(Clone, Copy)]
struct Call {
    caller: FuncId,
    block: Block,
    index: usize,
}

/// Marks the functions that can now be simplified as `changed`.
pub(super) fn remove_needless(
    module: &mut Module,
    roots: &[FuncId],
    changed: &mut SecondaryMap<FuncId, bool>,
) {
    let graph = CallGraph::new(module);
    let mut calls = SecondaryMap::<FuncId, Vec<Call>>::new();
    for (caller, function) in &module.functions {
        for (block, insts) in &function.blocks {
            for (index, inst) in insts.iter().enumerate() {
                if let Some(callee) = inst.op.callee() {
                    calls[callee].push(Call { caller, block, index });
                }
            }
        }
    }

    // Callers go first, so that a constant can be handed down a chain of calls. Only a function
    // whose calls are all known can change.
    let mut constants = SecondaryMap::<FuncId, Vec<(Var, Operand)>>::new();
    let is_closed = |id: &FuncId| roots.binary_search(id).is_err() && !graph.is_pointed_to(*id);
    for id in graph.bottom_up().rev().filter(is_closed) {
        let uses = use_counts(&module.functions[id]);
        for nth in (0..module.functions[id].params.len()).rev() {
            let param = module.functions[id].params[nth];
            let constant = common_constant(module, id, nth, &calls[id]);
            if constant.is_none() && uses[param] > 0 {
                continue;
            }
            module.functions[id].params.remove(nth);
            for &call in &calls[id] {
                arguments_mut(module, call).remove(nth);
                changed[call.caller] = true;
            }
            if let Some(constant) = constant {
                pass_on(&mut module.functions[id], param, constant);
                constants[id].push((param, constant));
                changed[id] = true;
            }
        }
    }

    // This moves instructions, so it comes after every use of `calls`.
    for (id, function) in &mut module.functions {
        let entry = &mut function.blocks[Block::ENTRY];
        for &(param, constant) in &constants[id] {
            entry.insert(
                0,
                Inst { dst: Some(param), op: Operation::Copy(constant), site: entry[0].site },
            );
        }
    }
}

fn arguments_mut(module: &mut Module, call: Call) -> &mut Vec<Operand> {
    match &mut module.functions[call.caller].blocks[call.block][call.index].op {
        Operation::Call(_, arguments) | Operation::TailCall(_, arguments) => arguments,
        _ => unreachable!("no instruction has moved"),
    }
}

fn is_assigned(function: &Function, var: Var) -> bool {
    function.insts().any(|inst| inst.dst == Some(var))
}

/// The constant that every call passes as argument `nth`, if there is one.
fn common_constant(module: &Module, id: FuncId, nth: usize, calls: &[Call]) -> Option<Operand> {
    let (function, mut common) = (&module.functions[id], None);
    let param = function.params[nth];
    for call in calls {
        let argument =
            module.functions[call.caller].blocks[call.block][call.index].op.arguments()[nth];
        // A recursive call may hand the parameter on as it is.
        if call.caller == id && argument == param.into() && !is_assigned(function, param) {
            continue;
        }
        if argument.var().is_some() || *common.get_or_insert(argument) != argument {
            return None;
        }
    }
    common
}

/// Makes the function's own calls pass the constant in place of the parameter.
fn pass_on(function: &mut Function, param: Var, constant: Operand) {
    if is_assigned(function, param) {
        return;
    }
    for inst in function.blocks.values_mut().flatten().filter(|inst| inst.op.callee().is_some()) {
        inst.op.for_each_operand_mut(|operand| {
            if *operand == param.into() {
                *operand = constant;
            }
        });
    }
}
