//! Gives variables that may be read before they are assigned a first value, so that a run does not
//! depend on what an allocator left in a register.

use super::{Block, Function, Inst, Operand, Operation, Var};
use crate::analysis::{Cfg, local_liveness};

impl Function {
    /// The locals that some path reads before assigning them. Sorted.
    pub fn undefined_variables(&self) -> Vec<Var> {
        let mut undefined = local_liveness(self, &Cfg::new(self)).live_in(Block::ENTRY).to_vec();
        undefined.retain(|var| !self.params.contains(var));
        undefined
    }

    pub fn zero_undefined_variables(&mut self) {
        let site = self.blocks[Block::ENTRY][0].site;
        let zero = |var| Inst {
            dst: Some(var),
            op: Operation::Copy(Operand::zero(self.class_of(var))),
            site,
        };
        let zeros: Vec<Inst> = self.undefined_variables().into_iter().map(zero).collect();
        self.blocks[Block::ENTRY].splice(..0, zeros);
    }
}
