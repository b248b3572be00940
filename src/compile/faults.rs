//! The ways in which an allocator can fail.

use super::working::Working;
use crate::external::TimedOut;
use crate::source::place;
use quadc_midend::checker::CheckError;
use quadc_midend::regalloc::{Allocation, Allocator, Log, Problem};
use quadc_midend::tac::{Class, FuncId, Module, Printer};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(thiserror::Error)]
#[error("{message}")]
pub(crate) struct AllocatorFault {
    pub id: FuncId,
    pub function: String,
    pub cause: Cause,
    message: String,
}

pub(crate) enum Cause {
    /// It gave no allocation.
    Failed,
    TimedOut,
    /// The checker found its allocation wrong.
    Refused(Box<Refusal>),
}

pub(crate) struct Refusal {
    pub working: Working,
    pub error: CheckError,
}

impl fmt::Debug for AllocatorFault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// What a problem is about, for a message.
fn subject(problem: &Problem) -> String {
    let floats = if problem.class() == Class::Float { "the floats of " } else { "" };
    format!("{floats}`{}`", problem.name())
}

pub(super) fn allocate(
    allocator: &dyn Allocator,
    id: FuncId,
    problem: &Problem,
    log: &mut Log,
) -> Result<Allocation, AllocatorFault> {
    let (name, subject) = (allocator.name(), subject(problem));
    let (cause, message) = match catch_unwind(AssertUnwindSafe(|| allocator.allocate(problem, log)))
    {
        Ok(Ok(allocation)) => return Ok(allocation),
        Ok(Err(error)) => {
            let cause = if error.is::<TimedOut>() { Cause::TimedOut } else { Cause::Failed };
            (cause, format!("`{name}` failed on {subject}: {error}"))
        }
        Err(_) => (Cause::Failed, format!("`{name}` panicked on {subject}")),
    };
    Err(AllocatorFault { id, function: problem.name().into(), cause, message })
}

pub(super) fn refuse(
    allocator: &str,
    module: &Module,
    id: FuncId,
    refusal: Refusal,
) -> AllocatorFault {
    let Refusal { working: Working { problem, allocation, .. }, error } = &refusal;
    let (function, op) = (&module.functions[id], problem.op(error.op));
    let position = op.origin.position;
    let source = module.files[position.file as usize].lines.get(&position.line);
    let mut lines = vec![
        format!(
            "`{allocator}` gave a wrong allocation for {}, so it was not run",
            subject(problem)
        ),
        error.to_string(),
        format!(
            "at op {}: {}",
            error.op.as_u32(),
            super::op_text(&Printer::new(module, &module.global_names(), function), function, op)
        ),
        format!("from {}: {}", place(module, position), source.map_or("", |line| line.trim())),
    ];
    lines.extend(allocation.describe_clash(problem));
    AllocatorFault {
        id,
        function: function.name.clone(),
        message: lines.join("\n  "),
        cause: Cause::Refused(Box::new(refusal)),
    }
}
