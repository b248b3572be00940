//! Checks what every later stage assumes:
//!
//! - each block ends in a terminator and has no other;
//! - every block is reachable, and nothing jumps to the entry;
//! - an instruction has a destination if it computes one, and none if it cannot;
//! - each operand and result is of the class that its operation needs;
//! - calls and returns agree with the function's signature;
//! - a static is reached only as a variable, and a frame object only without an index;
//! - parameters are distinct locals, and every other local is assigned before it is read.

use super::{
    Base, Block, Class, Function, Inst, Module, Names, Operand, Operation, Position, Storage,
};
use crate::counted;
use crate::tac::{Printer, Service};

#[derive(Debug, thiserror::Error)]
#[error("in function `{function}`: {message}")]
pub struct VerifyError {
    pub function: String,
    pub position: Position,
    pub message: String,
}

type Fault = (Position, String);

pub fn verify(module: &Module) -> Result<(), VerifyError> {
    for function in module.functions.values() {
        if let Err((position, message)) = verify_function(module, function) {
            return Err(VerifyError { function: function.name.clone(), position, message });
        }
    }
    Ok(())
}

fn verify_function(module: &Module, function: &Function) -> Result<(), Fault> {
    let start = function.insts().next().map(|inst| inst.site.position).unwrap_or_default();
    if function.blocks.is_empty() || function.blocks.values().any(Vec::is_empty) {
        return Err((start, "a block is empty".into()));
    }
    for insts in function.blocks.values() {
        for (index, inst) in insts.iter().enumerate() {
            if inst.op.is_terminator() != (index + 1 == insts.len()) {
                return Err((inst.site.position, "a block must end in its one terminator".into()));
            }
            if inst.op == Operation::HighResult && !insts[..index].iter().any(|it| it.op.is_call())
            {
                return Err((inst.site.position, "`@high` must follow a call in its block".into()));
            }
            verify_inst(module, function, inst)
                .and_then(|()| verify_classes(module, function, inst))
                .map_err(|message| (inst.site.position, message))?;
        }
    }
    let mut params = function.params.clone();
    params.sort_unstable();
    params.dedup();
    if params.len() < function.params.len()
        || params.iter().any(|&it| function.vars[it].home.is_some())
    {
        return Err((start, "parameters must be distinct, and not statics".into()));
    }

    if function.reachable_blocks().len() < function.blocks.len() {
        return Err((start, "a block is unreachable".into()));
    }
    match function.undefined_variables().first() {
        None => Ok(()),
        Some(&var) => {
            let name = &Names::new(module, &module.global_names(), function).vars[var];
            let reader = function.insts().find(|inst| inst.op.uses().contains(&var));
            let message = format!("`{name}` may be read before it is assigned");
            Err((reader.map_or(start, |inst| inst.site.position), message))
        }
    }
}

fn verify_inst(module: &Module, function: &Function, inst: &Inst) -> Result<(), String> {
    use Operation::*;
    let (needs_dst, allows_dst) = match inst.op {
        Copy(_) | Binary(..) | FloatBinary(..) | FloatUnary(..) | Load(_) | FrameAddress(..)
        | HighResult => (true, true),
        Call(callee, _) => (false, module.functions[callee].result.is_some()),
        CallIndirect(..) | SetJump(_) => (false, true),
        Service(self::Service::SetStackTop(_)) => (false, false),
        Service(self::Service::PutChar(_) | self::Service::Argument(_)) => (false, false),
        Service(self::Service::Param(_) | self::Service::Use(_)) => (false, false),
        Service(_) => (false, true),
        _ => (false, false),
    };
    match inst.dst {
        None if needs_dst => return Err("this result needs a destination".into()),
        Some(_) if !allows_dst => return Err("there is no result to assign".into()),
        _ => {}
    }
    if inst.op.successors().iter().any(|&to| to == Block::ENTRY || !function.blocks.is_valid(to)) {
        return Err("a jump goes to the entry, or to no block".into());
    }
    if let Call(callee, args) | TailCall(callee, args) = &inst.op {
        let Function { name, params, .. } = &module.functions[*callee];
        if args.len() != params.len() {
            return Err(format!(
                "`{name}` takes {}, not {}",
                counted(params.len(), "argument"),
                args.len()
            ));
        }
    }
    let lacks_result = match inst.op {
        Return(value) => value.is_none(),
        TailCall(callee, _) => module.functions[callee].result != function.result,
        _ => false,
    };
    if lacks_result && function.result.is_some() {
        return Err("the function returns a value elsewhere, but none here".into());
    }

    let base = inst.op.address().map(|address| (address.base, address.index));
    if let Some((Base::Frame(_), Some(_))) = base {
        return Err("a local array takes no index; take the element's address first".into());
    }
    let accessed = if let Some((Base::Global(global), _)) = base { Some(global) } else { None };
    let addressed = inst.op.operands().into_iter().filter_map(|operand| match operand {
        Operand::Const(constant) => constant.global.map(|(global, _)| global),
        Operand::Var(_) | Operand::Real(_) => None,
    });
    match addressed.chain(accessed).find(|&it| module.globals[it].storage == Storage::Static) {
        Some(global) => Err(format!("the static `{}` has no address", module.globals[global].name)),
        None => Ok(()),
    }
}

fn verify_classes(module: &Module, function: &Function, inst: &Inst) -> Result<(), String> {
    use Operation::*;
    let operands = inst.op.operands();
    let callee = inst.op.callee().map(|callee| &module.functions[callee]);
    let wanted_at = |index: usize| match inst.op {
        _ if let Some(callee) = callee => Some(callee.class_of(callee.params[index])),
        FloatBinary(..) => Some(Class::Float),
        FloatUnary(unary, _) => Some(unary.operand()),
        Store(address, _) => Some(address.width.class()),
        Return(_) => function.result,
        Copy(_) | Service(self::Service::Argument(_)) => None,
        Service(self::Service::Param(_) | self::Service::Use(_)) => None,
        CallIndirect(..) if index > 0 => None,
        _ => Some(Class::Integer),
    };
    let mut demands: Vec<(Operand, Option<Class>)> =
        operands.iter().enumerate().map(|(index, &operand)| (operand, wanted_at(index))).collect();

    // An index, and a branch's condition, are integers.
    let index = inst.op.address().and_then(|address| address.index);
    let condition = if let Branch(var, _) = inst.op { Some(var) } else { None };
    demands.extend(index.or(condition).map(|var| (var.into(), Some(Class::Integer))));

    let result = match inst.op {
        Call(callee, _) => module.functions[callee].result,
        CallIndirect(..) | Service(self::Service::Undefined(_)) => None,
        _ => Some(function.result_of(&inst.op)),
    };
    demands.extend(inst.dst.map(|dst| (dst.into(), result)));

    for (operand, wanted) in demands {
        if let Some(wanted) = wanted.filter(|&wanted| wanted != function.class_of(operand)) {
            let text = Printer::new(module, &module.global_names(), function).operand(operand);
            let hint = "a float variable needs a `float` line, and a float constant a point";
            return Err(format!("`{text}` must be of class {wanted} here: {hint}"));
        }
    }
    Ok(())
}
