//! What is kept of an allocation, to show it.

use quadc_midend::analysis::Transfer;
use quadc_midend::regalloc::{Allocation, Event, Log, Op, Problem};
use quadc_midend::tac::{Function, Printer};

/// How one class of one function was allocated.
pub(crate) struct Working {
    pub problem: Problem,
    pub allocation: Allocation,
    pub log: Log,
}

impl Working {
    /// An event in words. Alone, it cannot know which class its register is of.
    pub fn describe(&self, event: &Event) -> String {
        event.describe(|reg| self.problem.describe(reg.into()))
    }
}

/// An op as TAC.
pub(crate) fn op_text(printer: &Printer, function: &Function, op: &Op) -> String {
    match op.origin.link {
        Some(Transfer::Save) => return "%link = link".into(),
        Some(Transfer::Restore) => return "link = %link".into(),
        None => {}
    }
    let inst = &function.blocks[op.origin.block][op.origin.index];
    match (
        op.origin.early_operand(function).map(|it| printer.operand(it)),
        op.origin.stack_argument,
    ) {
        (Some(operand), Some(index)) => format!("argument {} = {operand}", index + 1),
        (Some(operand), None) => format!("callee = {operand}"),
        (None, _) => printer.inst(inst),
    }
}
