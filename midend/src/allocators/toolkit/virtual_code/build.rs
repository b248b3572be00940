//! From a problem to virtual code.

use super::{Action, LiveRange, Place, RangeId, VirtualCode, VirtualOp};
use crate::allocators::toolkit::plan::{Edge, Plan};
use crate::analysis::{Access, split_webs};
use crate::regalloc::{Op, OpId, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::{EntityRef, PrimaryMap};
use smallvec::SmallVec;

/// How a variable appears in the code.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Treatment {
    /// In virtual registers from its definitions to its uses.
    InRegisters,
    /// In virtual registers between the loads and stores of the plan.
    Planned,
    /// Not at all.
    Ignored,
}

impl<'a> VirtualCode<'a> {
    pub fn new(problem: &'a Problem, plan: &Plan, treatment: &dyn Fn(Var) -> Treatment) -> Self {
        let mut blocks = Builder { problem, plan, treatment }.blocks();
        let ranges = renumber(problem, &mut blocks);
        Self { problem, ranges, blocks }
    }

    /// With one range for each variable, however many webs it has.
    pub fn unrenumbered(
        problem: &'a Problem,
        plan: &Plan,
        treatment: &dyn Fn(Var) -> Treatment,
    ) -> Self {
        let blocks = Builder { problem, plan, treatment }.blocks();
        let ranges =
            problem.variables().map(|(var, _)| LiveRange { var, is_spill_temporary: false });
        Self { problem, ranges: ranges.collect(), blocks }
    }
}

type Blocks = PrimaryMap<Block, Vec<VirtualOp>>;

/// Until [`renumber`], a variable is one range with the variable's number.
fn range_of(var: Var) -> Place {
    Place::Range(RangeId::new(var.index()))
}

/// Chaitin's renumbering: makes each web a range of its own.
fn renumber(problem: &Problem, blocks: &mut Blocks) -> PrimaryMap<RangeId, LiveRange> {
    let webs = split_webs(problem.cfg(), problem.variables().len(), |block, access| {
        for op in &mut blocks[block] {
            for place in &mut op.uses {
                if let Place::Range(range) = place {
                    access(range, Access::Read);
                }
            }
            if let Some(Place::Range(range)) = &mut op.def {
                access(range, Access::Write);
            }
        }
    });
    let vars = webs.values().map(|original| Var::new(original.index()));
    vars.map(|var| LiveRange { var, is_spill_temporary: false }).collect()
}

struct Builder<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    treatment: &'a dyn Fn(Var) -> Treatment,
}

impl Builder<'_> {
    fn is(&self, var: Var, treatment: Treatment) -> bool {
        (self.treatment)(var) == treatment
    }

    fn memory(&self, var: Var) -> Place {
        Place::Memory(self.problem.variable(var).memory)
    }

    fn blocks(&self) -> Blocks {
        let mut blocks = self.problem.cfg().blocks().map(|block| self.block(block)).collect();
        self.add_edge_code(&mut blocks);
        blocks
    }

    fn block(&self, block: Block) -> Vec<VirtualOp> {
        let mut code = Vec::new();
        if block == Block::ENTRY {
            self.add_arrivals(&mut code);
        }
        for (id, op) in self.problem.ops_in(block) {
            self.add_op(id, op, &mut code);
        }
        code
    }

    fn add_arrivals(&self, code: &mut Vec<VirtualOp>) {
        let first = self.problem.first_op(Block::ENTRY);
        for (var, reg) in self.problem.arrivals() {
            if !self.is(var, Treatment::Ignored) {
                let (action, def) = (Action::Arrive(reg), Some(range_of(var)));
                code.push(VirtualOp { action, op: first, uses: SmallVec::new(), def });
            }
        }
        // What arrives in memory, and follows no plan, is loaded at once.
        for (var, place) in self.problem.entry_values() {
            if place.is_memory() && self.is(var, Treatment::InRegisters) {
                code.push(VirtualOp::transfer(
                    Action::Prepare,
                    first,
                    self.memory(var),
                    range_of(var),
                ));
            }
        }
        self.add_transfers(first, self.plan.stores_on(Edge::FROM_CALLER), &[], code);
    }

    fn add_op(&self, id: OpId, op: &Op, code: &mut Vec<VirtualOp>) {
        let plan = &self.plan.ops[id];
        self.add_transfers(id, &plan.stores, &plan.loads, code);
        let uses = op.uses.iter().filter(|&&var| !self.is(var, Treatment::Ignored));
        let uses = uses.map(|&var| range_of(var)).collect();
        let main = VirtualOp { action: Action::Op, op: id, uses, def: op.def.map(range_of) };
        match op.def.filter(|&def| plan.stores_result && self.is(def, Treatment::Planned)) {
            None => code.push(main),
            Some(def) if self.plan.writes_memory(self.problem, id) => {
                code.push(VirtualOp { def: Some(self.memory(def)), ..main });
            }
            Some(def) => {
                code.push(main);
                code.push(VirtualOp::transfer(Action::Finish, id, range_of(def), self.memory(def)));
            }
        }
    }

    /// Adds those of the stores and loads that are of planned variables.
    fn add_transfers(&self, op: OpId, stores: &[Var], loads: &[Var], code: &mut Vec<VirtualOp>) {
        for &var in stores.iter().filter(|&&var| self.is(var, Treatment::Planned)) {
            code.push(VirtualOp::transfer(Action::Prepare, op, range_of(var), self.memory(var)));
        }
        for &var in loads.iter().filter(|&&var| self.is(var, Treatment::Planned)) {
            code.push(VirtualOp::transfer(Action::Prepare, op, self.memory(var), range_of(var)));
        }
    }

    fn add_edge_code(&self, blocks: &mut Blocks) {
        let problem = self.problem;
        for from in problem.cfg().blocks() {
            let exit = self.plan.exit(problem, from);
            for &to in problem.cfg().successors(from) {
                let (site, mut code) = (problem.edge_site(from, to), Vec::new());
                let loads: Vec<Var> = self.plan.loads_into(to, &exit).collect();
                self.add_transfers(
                    site,
                    self.plan.stores_on(Edge::new(from, to)),
                    &loads,
                    &mut code,
                );
                // It goes just before the source's jump, or else at the very start of the target.
                let is_in_source = site == problem.last_op(from);
                let (block, at) =
                    if is_in_source { (from, blocks[from].len() - 1) } else { (to, 0) };
                blocks[block].splice(at..at, code);
            }
        }
    }
}
