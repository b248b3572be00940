//! The back half of the pipeline: from a program's TAC to machine code, and running that.

mod compiled;
mod faults;
mod halves;
mod profile;
mod run;
mod target;

pub use compiled::{Compiled, Optimum};
pub use run::Outcome;

pub(crate) use faults::{AllocatorFault, Cause, Refusal};
pub(crate) use target::{Build, Profile, Target, Working, op_text};

use crate::program::Program;
use anyhow::Result;
use quadc_backend::Mode;
use quadc_midend::regalloc::Allocator;

impl Program {
    /// Allocates `k` registers, proves the allocation right, and generates code.
    pub fn compile(&self, allocator: &dyn Allocator, k: usize) -> Result<Compiled> {
        let target = self.target(k)?;
        let profile = target.profile_for(allocator)?;
        Ok(target.build(allocator, profile.as_ref(), Mode::Compact, |_| false)?.compiled)
    }
}
