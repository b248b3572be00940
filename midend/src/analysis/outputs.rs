//! Which of its arguments a service writes through.
//!
//! The arguments are queued by instructions of their own, so they are found by going back through the
//! block. A format is trusted only if it is constant data, since any other may hold `%n`.

use crate::tac::{
    Inst, Module, Operand, Operation, Outputs, Service, Storage, Unit, stores_a_count,
};

fn takes_the_queue(op: &Operation) -> bool {
    matches!(op, Operation::Service(Service::Print(_) | Service::Scan(_) | Service::Routine(_)))
}

/// Whether each argument is queued in the block of the service that takes it, with no call between.
/// C is lowered so, but TAC may be written otherwise.
pub(super) fn are_arguments_beside_services(module: &Module) -> bool {
    let mut is_waiting = false;
    for inst in module.functions.values().flat_map(|function| function.insts()) {
        match &inst.op {
            Operation::Service(Service::Argument(_)) => is_waiting = true,
            op if takes_the_queue(op) => is_waiting = false,
            op if is_waiting && (op.is_call() || op.is_terminator()) => return false,
            _ => {}
        }
    }
    true
}

/// The arguments that the service may write through, given what is `before` it in its block. `None`
/// if it may write through anything that it can reach.
pub(super) fn outputs(module: &Module, service: &Service, before: &[Inst]) -> Option<Vec<Operand>> {
    let mut arguments = Vec::new();
    for inst in before.iter().rev().take_while(|inst| !takes_the_queue(&inst.op)) {
        if let Operation::Service(Service::Argument(operand)) = inst.op {
            arguments.push(operand);
        }
    }
    arguments.reverse();

    let routine = match service {
        Service::Scan(_) => return Some(arguments),
        Service::Routine(routine) => routine,
        _ => return None,
    };
    if let Some(position) = routine.format_position()
        && stores_a_count(&constant_text(module, *arguments.get(position)?)?)
    {
        return None;
    }
    match routine.outputs() {
        Outputs::None => Some(Vec::new()),
        Outputs::Behind(range) => {
            Some(arguments.into_iter().take(range.end).skip(range.start).collect())
        }
        Outputs::Anywhere => None,
    }
}

/// The string that the operand points to, if that is constant data.
fn constant_text(module: &Module, operand: Operand) -> Option<Vec<u8>> {
    let Operand::Const(address) = operand else { return None };
    let Some((id, Unit::Byte)) = address.global else { return None };
    let global = &module.globals[id];
    if global.storage != Storage::Const {
        return None;
    }
    let mut text = Vec::new();
    for position in u32::try_from(address.offset).ok()?..4 * global.words() {
        let word = Operand::Const(global.initial_word(position / 4)).integer()?;
        match word.to_le_bytes()[position as usize % 4] {
            0 => return Some(text),
            byte => text.push(byte),
        }
    }
    None
}
