//! Spilling decisions without register numbers: which variables are in registers when.
//! [`assign`](super::assign) turns a plan into an allocation with the same loads and stores.

use crate::regalloc::{OpId, OpKind, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type Vars = SmallVec<[Var; 4]>;

/// A variable leaves its register by itself when it is no longer needed, or is replaced. At most
/// K are resident at once, and across a call only as many as the registers it preserves.
#[derive(Default)]
pub(crate) struct Plan {
    /// The residents at each block's start. An edge loads those that its source lacks.
    pub entry: SecondaryMap<Block, Vec<Var>>,
    edge_stores: FxHashMap<Edge, Vec<Var>>,
    pub ops: SecondaryMap<OpId, OpPlan>,
}

/// A way into a block: from another, or from the function's caller.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub from: Option<Block>,
    pub to: Block,
}

impl Edge {
    pub const FROM_CALLER: Self = Self { from: None, to: Block::ENTRY };

    pub fn new(from: Block, to: Block) -> Self {
        Self { from: Some(from), to }
    }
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

    pub fn stores_on(&self, edge: Edge) -> &[Var] {
        self.edge_stores.get(&edge).map_or(&[], Vec::as_slice)
    }

    pub fn store_on(&mut self, edge: Edge, var: Var) {
        self.edge_stores.entry(edge).or_default().push(var);
    }

    /// The loads on an edge into `to`, from a block that ends with `exit` in registers.
    pub fn loads_into(&self, to: Block, exit: &[Var]) -> impl Iterator<Item = Var> {
        self.entry[to].iter().copied().filter(|var| !exit.contains(var))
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
