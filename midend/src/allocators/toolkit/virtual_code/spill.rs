//! Spills everywhere: a load before each use of a range, and a store after each definition.

use super::{Action, LiveRange, Place, RangeId, VirtualCode, VirtualOp};
use crate::regalloc::OpKind;
use crate::tac::Var;

impl VirtualCode<'_> {
    /// Keeps the ranges, which are sorted, in memory.
    pub fn spill(&mut self, ranges: &[RangeId]) {
        assert!(ranges.is_sorted());
        for block in self.blocks.keys() {
            let old = std::mem::take(&mut self.blocks[block]);
            let mut new = Vec::with_capacity(old.len());
            for op in old {
                self.rewrite(op, ranges, &mut new);
            }
            self.blocks[block] = new;
        }
    }

    fn rewrite(&mut self, original: VirtualOp, spilled: &[RangeId], out: &mut Vec<VirtualOp>) {
        // First name the memory in place of each spilled range.
        let mut op = original.clone();
        for place in op.uses.iter_mut().chain(&mut op.def) {
            if let Some(range) = place.range().filter(|it| spilled.binary_search(it).is_ok()) {
                *place = Place::Memory(self.memory(range));
            }
        }

        // Then mend what the machine cannot do with operands in memory.
        let is_all_in_memory = op.uses.iter().chain(&op.def).all(|place| place.is_memory());
        match self.original(&op).map(|it| it.kind) {
            // A load or store of the range's own memory is left with nothing to do.
            None if op.is_transfer() && is_all_in_memory => {}
            Some(OpKind::Copy) if is_all_in_memory && op.def != Some(op.uses[0]) => {
                self.load_operands(&original, &mut op, out);
                out.push(op);
            }
            Some(OpKind::Compute) => {
                self.load_operands(&original, &mut op, out);
                let store = self.store_result(&mut op);
                out.push(op);
                out.extend(store);
            }
            _ => out.push(op),
        }
    }

    fn temporary(&mut self, var: Var) -> Place {
        Place::Range(self.ranges.push(LiveRange { var, is_spill_temporary: true }))
    }

    /// Loads each operand that is in memory into a new temporary, once even if it is used twice.
    fn load_operands(
        &mut self,
        original: &VirtualOp,
        op: &mut VirtualOp,
        out: &mut Vec<VirtualOp>,
    ) {
        for index in 0..op.uses.len() {
            let earlier = original.uses[..index].iter().position(|&it| it == original.uses[index]);
            if let Some(earlier) = earlier {
                op.uses[index] = op.uses[earlier];
            } else if op.uses[index].is_memory() {
                let loaded = self.temporary(self.problem.op(op.op).uses[index]);
                out.push(VirtualOp::transfer(Action::Prepare, op.op, op.uses[index], loaded));
                op.uses[index] = loaded;
            }
        }
    }

    /// Computes a result that belongs in memory into a new temporary, and gives its store, unless
    /// nothing needs the result.
    fn store_result(&mut self, op: &mut VirtualOp) -> Option<VirtualOp> {
        let memory = op.def.filter(|place| place.is_memory())?;
        let var = self.problem.op(op.op).def.expect("only a result has a place");
        let result = self.temporary(var);
        op.def = Some(result);
        let is_needed = !self.problem.needed().ends_at(op.op, var);
        is_needed.then(|| VirtualOp::transfer(Action::Finish, op.op, result, memory))
    }
}
