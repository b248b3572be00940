//! A call through a pointer that is a known constant becomes a call of that function.
//!
//! It needs `propagate` to have put the constant in the call, and leaves a call that can be inlined. It is
//! sound since the pointer is exactly that function's, and the call agrees with its signature.

use crate::tac::{
    Class, Constant, FuncId, Function, Inst, Module, Operand, Operation, Storage, Unit,
};

pub(super) fn make_direct(module: &mut Module) {
    for id in module.functions.keys() {
        for block in module.functions[id].blocks.keys() {
            for index in 0..module.functions[id].blocks[block].len() {
                let caller = &module.functions[id];
                let call = &caller.blocks[block][index];
                // A pointer of the wrong type is left to the machine.
                if let Some(callee) = known_callee(module, &call.op)
                    && agrees(caller, call, &module.functions[callee])
                {
                    let direct = Operation::Call(callee, call.op.arguments().to_vec());
                    module.functions[id].blocks[block][index].op = direct;
                }
            }
        }
    }
}

/// The function that `op` calls through a constant pointer.
fn known_callee(module: &Module, op: &Operation) -> Option<FuncId> {
    if let Operation::CallIndirect(Operand::Const(pointer), _) = *op
        && let Constant { global: Some((global, Unit::Byte)), offset: 0 } = pointer
        && let Storage::Code(callee) = module.globals[global].storage
    {
        return Some(callee);
    }
    None
}

/// Whether the call's arguments and result are of the classes that the callee has.
fn agrees(caller: &Function, call: &Inst, callee: &Function) -> bool {
    let passed = call.op.arguments().iter().map(|&argument| caller.class_of(argument));
    let taken = callee.params.iter().map(|&param| callee.class_of(param));
    let result: Option<Class> = call.dst.map(|dst| caller.class_of(dst));
    passed.eq(taken) && (result.is_none() || result == callee.result)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites};

    fn program(call: &str) -> String {
        format!("code p = f; function f(x) {{ return }}  function main(q) {{ {call}; return }}")
    }

    #[test]
    fn a_constant_pointer_names_its_function() {
        assert_rewrites(make_direct, &program("(*&p[0]:u8)(q)"), &program("f(q)"));
    }

    #[test]
    fn an_unknown_pointer_or_a_wrong_signature_stays() {
        for call in ["(*q)(q)", "(*&p[0]:u8)()", "(*&p[0]:u8)(1.5)", "x = (*&p[0]:u8)(q)"] {
            assert_leaves(make_direct, &program(call));
        }
    }
}
