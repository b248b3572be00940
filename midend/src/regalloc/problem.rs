//! A function as every allocator sees it: blocks of ops that read and write variables.

use super::{Convention, Lifetimes, Location, Reg};
use crate::analysis::{Cfg, Loops};
use crate::tac::{Block, Position, Var};
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use smallvec::SmallVec;
use std::sync::{Arc, OnceLock};

/// Ops are numbered in layout order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OpId(u32);
entity_impl!(OpId, "op");

/// Where an op's operands may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OpKind {
    /// All in registers. The result may take an operand's register.
    Compute,
    /// Writes a constant, to a register or to memory.
    Constant,
    /// Copies a variable, but not from one word of memory to another.
    Copy,
    /// Operands may be anywhere. Every caller-saved register is lost.
    Call,
    /// A return or a tail call. Operands may be anywhere.
    Leave,
}

/// One instruction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Op {
    pub kind: OpKind,
    /// May repeat a variable.
    pub uses: SmallVec<[Var; 4]>,
    pub def: Option<Var>,
    /// For `Call` and `Leave`: the register that each use is moved to, unless it is there.
    pub passed_in: Box<[Reg]>,
    /// Statics whose homes must be current when the op starts.
    pub flushes: Box<[Var]>,
    /// Those of `flushes` that the op may assign, which makes copies of them stale.
    pub overwrites: Box<[Var]>,
    /// How often it runs: in the whole run if measured, else in one call of the function.
    pub frequency: f64,
    pub origin: Origin,
}

/// The TAC instruction that an op stands for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Origin {
    pub block: Block,
    pub index: usize,
    /// Set if the op only stores this argument of that call on the stack.
    pub stack_argument: Option<usize>,
    pub position: Position,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    Local,
    /// Arrives in this location.
    Parameter(Location),
    /// Starts in its home, and must be there again at every flush.
    Static,
    /// The entry value of this register, which every `Leave` uses.
    CalleeSaved(Reg),
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// Temporaries are `%1`, `%2` and so on.
    pub name: Arc<str>,
    pub role: Role,
    /// Where to spill it. The variables of a group share this.
    pub memory: Location,
    /// Variables that are copies of each other whenever both are live form a group, named here
    /// by one of them.
    pub group: Var,
}

/// What stays the same when variables are renamed.
pub(crate) struct Shape {
    pub name: String,
    pub convention: Convention,
    pub cfg: Cfg,
    pub loops: Loops,
    /// Each block's first op, and then the number of ops.
    pub block_starts: Vec<usize>,
    pub variables: PrimaryMap<Var, Variable>,
    pub is_measured: bool,
    pub has_statics: bool,
}

/// One function to allocate. No edge is critical, so each has a place for code: the end of its
/// source if that has one successor, else the start of its target.
pub struct Problem {
    pub(crate) shape: Arc<Shape>,
    pub(crate) ops: Arc<PrimaryMap<OpId, Op>>,
    pub(crate) needed: Arc<Lifetimes>,
    pub(crate) live: OnceLock<Lifetimes>,
}

impl Problem {
    pub fn name(&self) -> &str {
        &self.shape.name
    }

    pub fn convention(&self) -> Convention {
        self.shape.convention
    }

    pub fn cfg(&self) -> &Cfg {
        &self.shape.cfg
    }

    pub fn loops(&self) -> &Loops {
        &self.shape.loops
    }

    /// Whether the frequencies come from a profile.
    pub fn is_measured(&self) -> bool {
        self.shape.is_measured
    }

    pub fn variables(&self) -> impl ExactSizeIterator<Item = (Var, &Variable)> {
        self.shape.variables.iter()
    }

    pub fn variable(&self, var: Var) -> &Variable {
        &self.shape.variables[var]
    }

    pub fn ops(&self) -> impl ExactSizeIterator<Item = (OpId, &Op)> {
        self.ops.iter()
    }

    pub fn op(&self, op: OpId) -> &Op {
        &self.ops[op]
    }

    pub fn ops_in(
        &self,
        block: Block,
    ) -> impl DoubleEndedIterator<Item = (OpId, &Op)> + ExactSizeIterator {
        let starts = &self.shape.block_starts[block.index()..];
        (starts[0]..starts[1]).map(OpId::new).map(|id| (id, &self.ops[id]))
    }

    pub fn first_op(&self, block: Block) -> OpId {
        OpId::new(self.shape.block_starts[block.index()])
    }

    pub fn last_op(&self, block: Block) -> OpId {
        OpId::new(self.shape.block_starts[block.index() + 1] - 1)
    }

    pub fn frequency(&self, block: Block) -> f64 {
        self.op(self.first_op(block)).frequency
    }

    pub fn edge_frequency(&self, from: Block, to: Block) -> f64 {
        match self.cfg().successors(from) {
            [_] => self.op(self.last_op(from)).frequency,
            _ => self.frequency(to),
        }
    }

    /// Where an op may yet use a variable. Outside that, a static needs only its home.
    pub fn live(&self) -> &Lifetimes {
        if !self.shape.has_statics {
            return &self.needed;
        }
        self.live.get_or_init(|| Lifetimes::of_uses(self.cfg(), self.variables().len(), &self.ops))
    }

    /// Where a variable's value must be kept somewhere: it is live, or a flush may follow.
    pub fn needed(&self) -> &Lifetimes {
        &self.needed
    }

    /// The needed variables, and where they are, when the function starts.
    pub fn entry_values(&self) -> impl Iterator<Item = (Var, Location)> {
        self.needed.blocks().live_in(Block::ENTRY).iter().map(|&var| {
            let variable = self.variable(var);
            match variable.role {
                Role::Parameter(location) => (var, location),
                Role::CalleeSaved(reg) => (var, reg.into()),
                Role::Static | Role::Local => (var, variable.memory),
            }
        })
    }

    /// The same function with each group as one variable, and nothing left of the copies inside
    /// a group. An allocation of either is an allocation of this problem.
    pub fn coalesced(&self) -> Self {
        let group = |var: &mut Var| *var = self.variable(*var).group;
        let (shape, live) = (self.shape.clone(), OnceLock::new());
        let is_self_copy = |op: &Op| op.kind == OpKind::Copy && op.def == op.uses.first().copied();
        if self.variables().all(|(var, it)| it.group == var) && !self.ops.values().any(is_self_copy)
        {
            return Self { shape, ops: self.ops.clone(), needed: self.needed.clone(), live };
        }
        let mut ops = PrimaryMap::clone(&self.ops);
        for op in ops.values_mut() {
            op.uses.iter_mut().chain(&mut op.def).for_each(group);
            if is_self_copy(op) {
                (op.kind, op.uses, op.def) = (OpKind::Compute, SmallVec::new(), None);
            }
        }
        let needed = Lifetimes::of_uses_and_flushes(self.cfg(), self.variables().len(), &ops);
        Self { shape, ops: Arc::new(ops), needed: Arc::new(needed), live }
    }
}

impl Op {
    /// The uses, each once.
    pub fn distinct_uses(&self) -> impl Iterator<Item = Var> {
        let is_first = |&(index, var): &(usize, &Var)| !self.uses[..index].contains(var);
        self.uses.iter().enumerate().filter(is_first).map(|(_, &var)| var)
    }

    /// Whether the old value of `var` is gone after this op.
    pub fn replaces(&self, var: Var) -> bool {
        self.def == Some(var) || self.overwrites.contains(&var)
    }

    /// Whether the result can go straight to memory, without a register of its own.
    pub(crate) fn can_write_memory(&self) -> bool {
        matches!(self.kind, OpKind::Constant | OpKind::Copy)
    }
}
