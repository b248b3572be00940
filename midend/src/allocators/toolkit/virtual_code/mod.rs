//! Load/store code on unlimited registers, which is what graph colouring and regalloc2 start from.
//!
//! Such allocators know nothing of homes. So the loads and stores of statics and stack parameters
//! are placed first, where they would be cheapest with registers to spare.

use crate::allocators::toolkit::plan::Plan;
use crate::analysis::{Access, Liveness, split_webs};
use crate::regalloc::{Allocation, Edit, Location, OpId, OpKind, Problem, Reg, Role};
use crate::tac::{Block, Var};
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use smallvec::{SmallVec, smallvec};

/// A virtual register: one web of definitions and uses of a variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RangeId(u32);
entity_impl!(RangeId, "range");

#[derive(Clone, Copy)]
pub(crate) struct LiveRange {
    pub var: Var,
    /// Whether it only carries a spilled value to or from one instruction.
    pub is_spill_temporary: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Range(RangeId),
    Memory(Location),
}

impl Place {
    pub fn range(self) -> Option<RangeId> {
        if let Self::Range(range) = self { Some(range) } else { None }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Action {
    /// Defines a value that the caller left in this register.
    Arrive(Reg),
    /// A load or store, just before the op.
    Prepare,
    Op,
    /// A store of the op's result.
    Finish,
}

#[derive(Clone)]
pub(crate) struct VirtualOp {
    pub action: Action,
    pub op: OpId,
    pub uses: SmallVec<[Place; 2]>,
    pub def: Option<Place>,
}

impl VirtualOp {
    fn transfer(action: Action, op: OpId, from: Place, to: Place) -> Self {
        Self { action, op, uses: smallvec![from], def: Some(to) }
    }

    pub fn is_transfer(&self) -> bool {
        matches!(self.action, Action::Prepare | Action::Finish)
    }

    pub fn used_ranges(&self) -> impl Iterator<Item = RangeId> {
        self.uses.iter().filter_map(|place| place.range())
    }

    pub fn defined_range(&self) -> Option<RangeId> {
        self.def?.range()
    }

    /// Adds it to the allocation, given where its operands are. Arrivals are the caller's job.
    pub fn emit(
        &self,
        allocation: &mut Allocation,
        uses: SmallVec<[Location; 2]>,
        def: Option<Location>,
    ) {
        let step = &mut allocation[self.op];
        match (self.action, def) {
            (Action::Op, _) => (step.uses, step.def) = (uses, def),
            (Action::Prepare, Some(to)) if uses[0] != to => {
                step.before.push(Edit::copy(uses[0], to))
            }
            (Action::Finish, Some(to)) => step.after.push(Edit::copy(uses[0], to)),
            _ => {}
        }
    }
}

pub(crate) struct VirtualCode<'a> {
    pub problem: &'a Problem,
    pub ranges: PrimaryMap<RangeId, LiveRange>,
    pub blocks: PrimaryMap<Block, Vec<VirtualOp>>,
}

impl Problem {
    /// Whether the variable starts out in memory.
    pub(crate) fn has_home(&self, var: Var) -> bool {
        match self.variable(var).role {
            Role::Parameter(arrival) => arrival.is_memory(),
            role => role == Role::Static,
        }
    }
}

impl<'a> VirtualCode<'a> {
    /// The `planned` variables are loaded and stored as `plan` says; the `ignored` are left out.
    pub fn new(
        problem: &'a Problem,
        plan: &Plan,
        planned: &dyn Fn(Var) -> bool,
        ignored: &dyn Fn(Var) -> bool,
    ) -> Self {
        let builder = Builder { problem, plan, planned, ignored };
        let mut blocks: PrimaryMap<Block, _> =
            problem.cfg().blocks().map(|it| builder.block(it)).collect();
        for from in problem.cfg().blocks() {
            let exit = plan.exit(problem, from);
            for &to in problem.cfg().successors(from) {
                let loads = plan.entry[to].iter().copied().filter(|var| !exit.contains(var));
                let (block, at, op) = match problem.cfg().successors(from) {
                    [_] => (from, blocks[from].len() - 1, problem.last_op(from)),
                    _ => (to, 0, problem.first_op(to)),
                };
                blocks[block].splice(
                    at..at,
                    builder.transfers(op, plan.stores_on_edge(Some(from), to), loads),
                );
            }
        }

        let webs = split_webs(problem.cfg(), problem.variables().len(), |block, access| {
            for op in &mut blocks[block] {
                let uses = op.uses.iter_mut().map(|place| (place, Access::Read));
                for (place, kind) in
                    uses.chain(op.def.iter_mut().map(|place| (place, Access::Write)))
                {
                    if let Place::Range(range) = place {
                        access(range, kind);
                    }
                }
            }
        });
        let describe = |original: &RangeId| LiveRange {
            var: Var::new(original.index()),
            is_spill_temporary: false,
        };
        Self { problem, ranges: webs.values().map(describe).collect(), blocks }
    }

    pub fn liveness(&self) -> Liveness<RangeId> {
        Liveness::compute(self.problem.cfg(), self.ranges.len(), |block, access| {
            for op in &self.blocks[block] {
                op.used_ranges().for_each(|range| access(range, Access::Read));
                op.defined_range().into_iter().for_each(|range| access(range, Access::Write));
            }
        })
    }

    /// The kind of the problem's op, unless this is a load, a store or an arrival.
    pub fn kind(&self, op: &VirtualOp) -> Option<OpKind> {
        (op.action == Action::Op).then(|| self.problem.op(op.op).kind)
    }

    pub fn memory(&self, range: RangeId) -> Location {
        self.problem.variable(self.ranges[range].var).memory
    }

    /// Keeps the ranges in memory: each use loads and each definition stores.
    pub fn spill(&mut self, is_spilled: impl Fn(RangeId) -> bool) {
        for block in self.blocks.keys() {
            let old = std::mem::take(&mut self.blocks[block]);
            let mut new = Vec::with_capacity(old.len());
            old.into_iter().for_each(|op| self.rewrite(op, &is_spilled, &mut new));
            self.blocks[block] = new;
        }
    }

    fn rewrite(
        &mut self,
        mut op: VirtualOp,
        is_spilled: &impl Fn(RangeId) -> bool,
        out: &mut Vec<VirtualOp>,
    ) {
        let original = op.clone();
        for place in op.uses.iter_mut().chain(&mut op.def) {
            if let Some(range) = place.range().filter(|&range| is_spilled(range)) {
                *place = Place::Memory(self.memory(range));
            }
        }
        let is_memory = |place: &Place| place.range().is_none();
        let all_in_memory = op.uses.iter().chain(&op.def).all(is_memory);
        let needs_registers = match self.kind(&op) {
            None if op.is_transfer() && all_in_memory => return,
            Some(OpKind::Copy) => all_in_memory && op.def != Some(op.uses[0]),
            kind => kind == Some(OpKind::Compute),
        };
        let mut store = None;
        if needs_registers {
            let source = self.problem.op(op.op);
            let mut temporary =
                |var| Place::Range(self.ranges.push(LiveRange { var, is_spill_temporary: true }));
            for index in 0..op.uses.len() {
                if let Some(same) =
                    original.uses[..index].iter().position(|&it| it == original.uses[index])
                {
                    op.uses[index] = op.uses[same];
                } else if is_memory(&op.uses[index]) {
                    let loaded = temporary(source.uses[index]);
                    out.push(VirtualOp::transfer(Action::Prepare, op.op, op.uses[index], loaded));
                    op.uses[index] = loaded;
                }
            }
            if let (OpKind::Compute, Some(var), Some(memory @ Place::Memory(_))) =
                (source.kind, source.def, op.def)
            {
                let result = temporary(var);
                op.def = Some(result);
                let is_needed = !self.problem.needed().ends_at(op.op, var);
                store =
                    is_needed.then(|| VirtualOp::transfer(Action::Finish, op.op, result, memory));
            }
        }
        out.push(op);
        out.extend(store);
    }
}

struct Builder<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    planned: &'a dyn Fn(Var) -> bool,
    ignored: &'a dyn Fn(Var) -> bool,
}

/// Until webs are split, a variable's range has the variable's number.
fn range_of(var: Var) -> Place {
    Place::Range(RangeId::new(var.index()))
}

impl Builder<'_> {
    fn memory(&self, var: Var) -> Place {
        Place::Memory(self.problem.variable(var).memory)
    }

    fn transfers(
        &self,
        op: OpId,
        stores: &[Var],
        loads: impl Iterator<Item = Var>,
    ) -> Vec<VirtualOp> {
        let stores = stores
            .iter()
            .filter(|&&var| (self.planned)(var))
            .map(|&var| (range_of(var), self.memory(var)));
        let loads =
            loads.filter(|&var| (self.planned)(var)).map(|var| (self.memory(var), range_of(var)));
        stores
            .chain(loads)
            .map(|(from, to)| VirtualOp::transfer(Action::Prepare, op, from, to))
            .collect()
    }

    fn block(&self, block: Block) -> Vec<VirtualOp> {
        let (problem, first) = (self.problem, self.problem.first_op(block));
        let mut code = Vec::new();
        if block == Block::ENTRY {
            let arrivals = problem.entry_values().filter(|&(var, _)| !(self.ignored)(var));
            code.extend(arrivals.filter_map(|(var, location)| {
                let action = Action::Arrive(location.register()?);
                Some(VirtualOp {
                    action,
                    op: first,
                    uses: SmallVec::new(),
                    def: Some(range_of(var)),
                })
            }));
            code.extend(self.transfers(
                first,
                self.plan.stores_on_edge(None, block),
                std::iter::empty(),
            ));
        }
        for (id, op) in problem.ops_in(block) {
            let plan = &self.plan.ops[id];
            code.extend(self.transfers(id, &plan.stores, plan.loads.iter().copied()));
            let uses = op
                .uses
                .iter()
                .filter(|&&var| !(self.ignored)(var))
                .map(|&var| range_of(var))
                .collect();
            let mut main =
                VirtualOp { action: Action::Op, op: id, uses, def: op.def.map(range_of) };
            let mut store = None;
            match op.def.filter(|&def| (self.planned)(def) && plan.stores_result) {
                Some(def) if self.plan.writes_memory(problem, id) => {
                    main.def = Some(self.memory(def))
                }
                Some(def) => {
                    store = Some(VirtualOp::transfer(
                        Action::Finish,
                        id,
                        range_of(def),
                        self.memory(def),
                    ))
                }
                None => {}
            }
            code.push(main);
            code.extend(store);
        }
        code
    }
}
