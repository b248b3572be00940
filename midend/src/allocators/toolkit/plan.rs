//! Spilling decisions without register numbers: which variables are in registers when.
//! [`assign`](super::assign) turns a plan into an allocation with the same loads and stores.

use crate::regalloc::{OpId, OpKind, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type Vars = SmallVec<[Var; 4]>;

/// A variable leaves its register by itself when it is no longer needed, or is replaced. At most
/// K are resident at once, and across a call only as many as there are callee-saved registers.
#[derive(Default)]
pub(crate) struct Plan {
    /// The residents at each block's start. An edge loads those that its source lacks.
    pub entry: SecondaryMap<Block, Vec<Var>>,
    /// The function's entry is the edge from `None`.
    pub edge_stores: FxHashMap<(Option<Block>, Block), Vec<Var>>,
    pub ops: SecondaryMap<OpId, OpPlan>,
}

/// The fields are in the order in which they happen.
#[derive(Clone, Default)]
pub(crate) struct OpPlan {
    pub stores: Vars,
    pub evictions: Vars,
    pub loads: Vars,
    /// Residents that give up their registers once the op has read its operands.
    pub released: Vars,
    pub stores_result: bool,
    pub releases_result: bool,
}

impl Plan {
    /// Whether a variable that is resident when the op starts stays so, with the same value.
    pub fn survives(&self, problem: &Problem, id: OpId, var: Var) -> bool {
        !(problem.op(id).replaces(var)
            || problem.needed().ends_at(id, var)
            || self.ops[id].released.contains(&var))
    }

    pub fn keeps_result(&self, problem: &Problem, id: OpId) -> bool {
        let is_needed = |def| !problem.needed().ends_at(id, def);
        !self.ops[id].releases_result && problem.op(id).def.is_some_and(is_needed)
    }

    /// Whether the op's result goes to memory without a register of its own.
    pub fn writes_memory(&self, problem: &Problem, id: OpId) -> bool {
        problem.op(id).kind != OpKind::Compute
            && self.ops[id].stores_result
            && !self.keeps_result(problem, id)
    }

    pub fn stores_on_edge(&self, from: Option<Block>, to: Block) -> &[Var] {
        self.edge_stores.get(&(from, to)).map_or(&[], Vec::as_slice)
    }

    /// The residents at the block's end.
    pub fn exit(&self, problem: &Problem, block: Block) -> Vec<Var> {
        let mut resident = self.entry[block].clone();
        for (id, op) in problem.ops_in(block) {
            resident.retain(|var| !self.ops[id].evictions.contains(var));
            resident.extend(&self.ops[id].loads);
            resident.retain(|&var| self.survives(problem, id, var));
            resident.extend(op.def.filter(|_| self.keeps_result(problem, id)));
        }
        resident
    }
}
