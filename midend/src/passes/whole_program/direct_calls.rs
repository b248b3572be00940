//! A call through a pointer that is a known constant becomes a call of that function.

use crate::tac::{Class, Constant, FuncId, Function, Module, Operand, Operation, Storage, Unit};
use cranelift_entity::PrimaryMap;

/// The classes of a function's parameters, and of its result.
type Signature = (Vec<Class>, Option<Class>);

pub(super) fn make_direct(module: &mut Module) {
    let signature =
        |it: &Function| (it.params.iter().map(|&param| it.class_of(param)).collect(), it.result);
    let signatures: PrimaryMap<FuncId, Signature> =
        module.functions.values().map(signature).collect();
    for function in module.functions.values_mut() {
        for block in function.blocks.keys() {
            for index in 0..function.blocks[block].len() {
                let inst = &function.blocks[block][index];
                if let Operation::CallIndirect(Operand::Const(pointer), ref arguments) = inst.op
                    && let Constant { global: Some((global, Unit::Byte)), offset: 0 } = pointer
                    && let Storage::Code(callee) = module.globals[global].storage
                    // A pointer of the wrong type is left to the machine.
                    && let (parameters, result) = &signatures[callee]
                    && arguments.iter().map(|&it| function.class_of(it)).eq(parameters.iter().copied())
                    && inst.dst.is_none_or(|dst| Some(function.class_of(dst)) == *result)
                {
                    function.blocks[block][index].op = Operation::Call(callee, arguments.clone());
                }
            }
        }
    }
}
