//! Completes the simplest kind of answer: one register, or memory, for each variable.

use super::{Allocation, Edit, Location, Op, OpId, OpKind, Problem, Reg, RegSet, Role, Step};
use crate::tac::{Block, Var};

impl Allocation {
    /// Keeps each variable, wherever it is [live](Problem::live), in the register that `register_of`
    /// gives, or else in memory. quadc adds the rest:
    ///
    /// - An operand in memory goes through a free register. If none is free, one is stored
    ///   before the op and reloaded after it.
    /// - A caller-saved register is stored before each call and reloaded after it.
    /// - A static is loaded on entry and after calls that may assign it, and stored when assigned.
    /// - Callee-saved registers are preserved.
    pub fn from_registers(problem: &Problem, register_of: impl Fn(Var) -> Option<Reg>) -> Self {
        let register_of = |var| match problem.variable(var).role {
            Role::CalleeSaved(_) => None,
            _ => register_of(var),
        };
        let mut completer =
            Completer { problem, register_of: &register_of, allocation: Self::new(problem) };
        for block in problem.cfg().blocks() {
            let mut live = problem.live().blocks().live_in(block).to_vec();
            for (id, op) in problem.ops_in(block) {
                let before: RegSet = completer.occupied(&live);
                problem.live().advance(id, &mut live);
                completer.complete(id, op, before, &live);
            }
        }
        completer.enter();
        completer.allocation.preserve_callee_saved(problem);
        completer.allocation
    }
}

struct Completer<'a> {
    problem: &'a Problem,
    register_of: &'a dyn Fn(Var) -> Option<Reg>,
    allocation: Allocation,
}

impl Completer<'_> {
    fn memory(&self, var: Var) -> Location {
        self.problem.variable(var).memory
    }

    fn place(&self, var: Var) -> Location {
        (self.register_of)(var).map_or(self.memory(var), Location::from)
    }

    fn is_static(&self, var: Var) -> bool {
        self.problem.variable(var).role == Role::Static
    }

    fn occupied(&self, live: &[Var]) -> RegSet {
        live.iter().filter_map(|&var| (self.register_of)(var)).collect()
    }

    fn enter(&mut self) {
        let live = self.problem.live().blocks();
        let arrivals = self.problem.entry_values().filter(|&(var, _)| {
            live.is_live_in(Block::ENTRY, var)
                && !matches!(self.problem.variable(var).role, Role::CalleeSaved(_))
        });
        let moves: Vec<_> = arrivals.map(|(var, arrival)| (arrival, self.place(var))).collect();
        self.allocation.add_edge_moves(self.problem, None, Block::ENTRY, &moves);
    }

    fn complete(&mut self, id: OpId, op: &Op, occupied: RegSet, live_after: &[Var]) {
        let is_own =
            |var: &&Var| !matches!(self.problem.variable(**var).role, Role::CalleeSaved(_));
        let mut step = Step {
            uses: op.uses.iter().filter(is_own).map(|&var| self.place(var)).collect(),
            def: op.def.map(|var| self.place(var)),
            ..Step::default()
        };
        let survivors = live_after.iter().copied().filter(|&var| !op.replaces(var));
        let survivors: Vec<(Var, Reg)> =
            survivors.filter_map(|var| Some((var, (self.register_of)(var)?))).collect();
        let lost = match op.kind {
            OpKind::Call => self.problem.convention().caller_saved().collect(),
            OpKind::Compute => self.through_registers(op, &mut step, occupied, &survivors),
            OpKind::Copy
                if step.locations().all(Location::is_memory) && step.def != Some(step.uses[0]) =>
            {
                self.through_registers(op, &mut step, occupied, &survivors)
            }
            _ => RegSet::default(),
        };
        if let Some(def) = op.def
            && let Some(Location::Register(reg)) = step.def
            && (self.is_static(def) || self.place(def).is_memory())
        {
            step.after.push(Edit::copy(reg, self.memory(def)));
        }

        let reassigned =
            op.overwrites.iter().filter(|&&var| op.def != Some(var) && live_after.contains(&var));
        let reassigned = reassigned.filter_map(|&var| Some((var, (self.register_of)(var)?)));
        let displaced = survivors.into_iter().filter(|&(_, reg)| lost.contains(reg));
        let reloads: Vec<(Var, Reg)> = displaced.chain(reassigned).collect();
        let saves = reloads.iter().filter(|(var, _)| !self.is_static(*var));
        step.before.splice(..0, saves.map(|&(var, reg)| Edit::copy(reg, self.memory(var))));
        self.reload_after(id, op, &mut step, &reloads);
        // Reloads from a branch before this block may be here already.
        step.before.splice(..0, std::mem::take(&mut self.allocation[id].before));
        self.allocation[id] = step;
    }

    fn reload_after(&mut self, id: OpId, op: &Op, step: &mut Step, reloads: &[(Var, Reg)]) {
        let block = op.origin.block;
        let moves: Vec<_> =
            reloads.iter().map(|&(var, reg)| (self.memory(var), reg.into())).collect();
        if id != self.problem.last_op(block) {
            step.after.extend(moves.into_iter().map(|(from, to)| Edit::Move { from, to }));
        } else if !moves.is_empty() {
            for &to in self.problem.cfg().successors(block) {
                self.allocation.add_edge_moves(self.problem, Some(block), to, &moves);
            }
        }
    }

    /// Gives the step's memory operands registers, and returns those registers.
    fn through_registers(
        &self,
        op: &Op,
        step: &mut Step,
        occupied: RegSet,
        survivors: &[(Var, Reg)],
    ) -> RegSet {
        let all: RegSet = self.problem.convention().registers().collect();
        let pick = |busy: RegSet, barred: RegSet| {
            let allowed = all.without(barred);
            allowed.without(busy).iter().chain(allowed.iter()).next().expect("K is at least 2")
        };
        let mut taken = RegSet::default();
        for var in op.distinct_uses().filter(|&var| self.place(var).is_memory()) {
            let operands = step.uses.iter().filter_map(|it| it.register());
            let reg = pick(occupied, operands.collect());
            taken.insert(reg);
            step.before.push(Edit::copy(self.memory(var), reg));
            let places = op.uses.iter().zip(&mut step.uses).filter(|(used, _)| **used == var);
            places.for_each(|(_, place)| *place = reg.into());
        }
        if op.kind == OpKind::Compute && step.def.is_some_and(Location::is_memory) {
            let busy = survivors.iter().map(|&(_, reg)| reg).collect();
            let reg = taken.iter().next().unwrap_or_else(|| pick(busy, RegSet::default()));
            taken.insert(reg);
            step.def = Some(reg.into());
        }
        taken
    }
}
