//! `memory`: the baseline. Every variable lives in memory, and visits a register for one
//! instruction at a time.

use crate::regalloc::{Allocation, Allocator, AllocatorError, Log, Problem};

pub struct Memory;

impl Allocator for Memory {
    fn name(&self) -> &str {
        "memory"
    }

    fn description(&self) -> &str {
        "every variable lives in memory; the baseline"
    }

    fn allocate(&self, problem: &Problem, log: &mut Log) -> Result<Allocation, AllocatorError> {
        log.note(None, || "every use is a load, and every definition a store".into());
        Ok(Allocation::from_registers(problem, |_| None))
    }
}
