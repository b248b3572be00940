//! Removes the parameters that are never read, or that every call gives the same constant.
//!
//! It needs the sorted roots. It leaves a constant parameter as a local that is assigned on entry, for
//! `propagate` to fold. It is sound since it changes a function together with all of its calls, and so
//! only one that is no root and whose address is not taken. An argument has no effects to lose.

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
    assert!(roots.is_sorted(), "the roots are searched by halving");
    let (graph, calls) = (CallGraph::new(module), calls_by_callee(module));

    // Callers go first, so that a constant can be handed down from call to call. Only a function
    // whose calls are all known can change.
    let mut constants = SecondaryMap::<FuncId, Vec<(Var, Operand)>>::new();
    let is_closed = |id: &FuncId| roots.binary_search(id).is_err() && !graph.is_pointed_to(*id);
    for id in graph.bottom_up().rev().filter(is_closed) {
        let uses = use_counts(&module.functions[id]);
        // From the last, so that the earlier parameters keep their numbers.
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

fn calls_by_callee(module: &Module) -> SecondaryMap<FuncId, Vec<Call>> {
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
    calls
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites};

    /// The last function is the root.
    fn remove(module: &mut Module) {
        let (root, _) = module.functions.last().unwrap();
        remove_needless(module, &[root], &mut SecondaryMap::new());
    }

    #[test]
    fn an_unread_and_a_constant_parameter_go_and_a_varying_one_stays() {
        assert_rewrites(
            remove,
            "function f(unread, same, varies) int { x = same + varies; return x }
             function main(a) { f(a, 4, 1); f(a, 4, 2); return }",
            "function f(varies) int { same = 4; x = same + varies; return x }
             function main(a) { f(1); f(2); return }",
        );
    }

    #[test]
    fn a_recursion_may_hand_the_constant_on_but_not_change_it() {
        assert_rewrites(
            remove,
            "function f(k, n) { n = n - k; f(k, n); return }  function main() { f(2, 9); return }",
            "function f(n) { k = 2; n = n - k; f(n); return }  function main() { f(9); return }",
        );
    }

    #[test]
    fn a_root_and_a_function_that_is_pointed_to_keep_theirs() {
        assert_leaves(
            remove,
            "code p = f; function f(unread) { return }  function main(unread) { f(1); return }",
        );
    }
}
