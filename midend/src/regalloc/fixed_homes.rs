//! Completes the simplest kind of answer: one register, or memory, for each variable.

use super::{
    Allocation, Edit, LiveAt, Location, Op, OpId, OpKind, Problem, Reg, RegSet, Role, Step,
};
use crate::tac::{Block, Var};

impl Allocation {
    /// Keeps each variable, wherever it is [live](Problem::live), in the register that `register_of`
    /// gives, or else in memory. quadc adds the rest:
    ///
    /// - An operand in memory goes through a free register. If none is free, one is stored
    ///   before the op and reloaded after it.
    /// - A register that a call clobbers is stored before it and reloaded after it.
    /// - A static is loaded on entry and after calls that may assign it, and stored when assigned.
    /// - Callee-saved registers are preserved.
    pub fn from_registers(problem: &Problem, register_of: impl Fn(Var) -> Option<Reg>) -> Self {
        let register_of =
            |var| if problem.variable(var).is_entry_value() { None } else { register_of(var) };
        let mut completer =
            Completer { problem, register_of: &register_of, allocation: Self::new(problem) };
        for block in problem.cfg().blocks() {
            for at in problem.live_sets(block) {
                completer.complete(&at);
            }
        }
        completer.enter();
        completer.allocation.preserve_callee_saved(problem);
        completer.allocation.registers =
            Some(problem.variables().map(|(var, _)| register_of(var)).collect());
        completer.allocation
    }
}

/// A variable and its register.
#[derive(Clone, Copy)]
struct Held {
    var: Var,
    reg: Reg,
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

    /// Those of the variables that have registers.
    fn held(&self, vars: impl Iterator<Item = Var>) -> Vec<Held> {
        vars.filter_map(|var| Some(Held { var, reg: (self.register_of)(var)? })).collect()
    }

    fn registers_of(&self, vars: impl Iterator<Item = Var>) -> RegSet {
        vars.filter_map(self.register_of).collect()
    }

    /// Moves what the function starts with to its places.
    fn enter(&mut self) {
        let mut moves = Vec::new();
        for (var, arrival) in self.problem.entry_values() {
            let is_live = self.problem.live().blocks().is_live_in(Block::ENTRY, var);
            if is_live && !self.problem.variable(var).is_entry_value() {
                moves.push((arrival, self.place(var)));
            }
        }
        self.allocation.add_edge_moves(self.problem, None, Block::ENTRY, &moves);
    }

    fn complete(&mut self, at: &LiveAt) {
        let (id, op) = (at.id, at.op);
        let own_uses = op.uses.iter().filter(|&&var| !self.problem.variable(var).is_entry_value());
        let mut step = Step {
            uses: own_uses.map(|&var| self.place(var)).collect(),
            def: op.def.map(|var| self.place(var)),
            ..Step::default()
        };

        // The op loses the registers that it clobbers, and those that its operands borrow.
        let mut lost = op.clobbered;
        if needs_registers(op, &step) {
            lost = lost.union(self.through_registers(at, &mut step));
        }

        // A result goes to memory if it lives there, or if it is a static's.
        if let Some(def) = op.def
            && let Some(Location::Register(reg)) = step.def
            && (self.is_static(def) || self.place(def).is_memory())
        {
            step.after.push(Edit::copy(reg, self.memory(def)));
        }

        // The values in lost registers wait in memory. A static is there already.
        let mut reloads = self.held(at.across());
        reloads.retain(|held| lost.contains(held.reg));
        let saved = reloads.iter().filter(|held| !self.is_static(held.var));
        step.before.splice(..0, saved.map(|held| Edit::copy(held.reg, self.memory(held.var))));

        // They come back afterwards, and so do the statics that a call has assigned.
        let is_used_again = |&var: &Var| op.def != Some(var) && at.after().contains(&var);
        reloads.extend(self.held(op.overwrites.iter().copied().filter(is_used_again)));
        self.reload_after(id, op, &mut step, &reloads);

        // Reloads from a branch before this block may be here already.
        step.before.splice(..0, std::mem::take(&mut self.allocation[id].before));
        self.allocation[id] = step;
    }

    fn reload_after(&mut self, id: OpId, op: &Op, step: &mut Step, reloads: &[Held]) {
        let block = op.origin.block;
        let moves: Vec<_> =
            reloads.iter().map(|held| (self.memory(held.var), held.reg.into())).collect();
        if id != self.problem.last_op(block) {
            step.after.extend(moves.into_iter().map(|(from, to)| Edit::Move { from, to }));
        } else if !moves.is_empty() {
            // Nothing can follow a branch, so each of its targets reloads.
            for &to in self.problem.cfg().successors(block) {
                self.allocation.add_edge_moves(self.problem, Some(block), to, &moves);
            }
        }
    }

    /// Gives the step's memory operands registers, and returns those registers.
    fn through_registers(&self, at: &LiveAt, step: &mut Step) -> RegSet {
        let op = at.op;
        let occupied = self.registers_of(at.before().iter().copied());
        let mut borrowed = RegSet::default();
        for var in op.distinct_uses().filter(|&var| self.place(var).is_memory()) {
            let operands = step.uses.iter().filter_map(|place| place.register()).collect();
            let reg = self.borrow(occupied, operands);
            borrowed.insert(reg);
            step.before.push(Edit::copy(self.memory(var), reg));
            for (&used, place) in op.uses.iter().zip(&mut step.uses) {
                if used == var {
                    *place = reg.into();
                }
            }
        }
        if op.kind == OpKind::Compute && step.def.is_some_and(Location::is_memory) {
            // The result can have a register that an operand has borrowed.
            let another = || self.borrow(self.registers_of(at.across()), RegSet::default());
            let reg = borrowed.iter().next().unwrap_or_else(another);
            borrowed.insert(reg);
            step.def = Some(reg.into());
        }
        borrowed
    }

    /// A register that is not `barred`, and if possible not `busy`.
    fn borrow(&self, busy: RegSet, barred: RegSet) -> Reg {
        let allowed = self.problem.convention().register_set().without(barred);
        allowed.without(busy).iter().chain(allowed.iter()).next().expect("K is at least 2")
    }
}

/// Whether any operand that the step has in memory must pass through a register.
fn needs_registers(op: &Op, step: &Step) -> bool {
    match op.kind {
        OpKind::Compute => true,
        OpKind::Copy => step.locations().all(Location::is_memory) && step.def != Some(step.uses[0]),
        OpKind::Constant | OpKind::Call | OpKind::Leave => false,
    }
}
