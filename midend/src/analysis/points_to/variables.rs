//! What one function's variables may point into, given the summary of the program.

use super::{MAX_TARGETS, Object, PointsTo, Targets};
use crate::tac::{Address, Base, BinaryOp, FuncId, Function, Operand, Operation, Service, Var};
use cranelift_entity::SecondaryMap;
use std::collections::VecDeque;

/// What each of a function's variables may point into.
pub(crate) type VarTargets = SecondaryMap<Var, Targets>;

pub(super) struct Solution {
    pub vars: VarTargets,
    /// The members of the sets that grew too large. The solution holds only if these escape.
    pub overflow: Vec<Object>,
}

/// An instruction with a result.
struct Assignment<'a> {
    dst: Var,
    op: &'a Operation,
    /// That of the latest call in its block, if that is direct.
    callee: Option<FuncId>,
}

fn assignments(function: &Function) -> Vec<Assignment<'_>> {
    let mut assignments = Vec::new();
    for insts in function.blocks.values() {
        let mut callee = None;
        for inst in insts {
            if inst.op.is_call() {
                callee = inst.op.callee();
            }
            if let Some(dst) = inst.dst {
                assignments.push(Assignment { dst, op: &inst.op, callee });
            }
        }
    }
    assignments
}

impl PointsTo {
    pub fn of_variables(&self, id: FuncId, function: &Function) -> VarTargets {
        if self.is_given_up {
            return VarTargets::new();
        }
        // A pass may have merged variables since the summary was made. Then nothing is known.
        let Solution { vars, overflow } = self.solve(id, function);
        let is_covered = |&object: &Object| object == Object::CONSTANT || self.has_escaped[object];
        if overflow.iter().all(is_covered) { vars } else { VarTargets::new() }
    }

    /// The least solution, by a worklist.
    pub(super) fn solve(&self, id: FuncId, function: &Function) -> Solution {
        let mut vars = VarTargets::with_capacity(function.vars.len());
        for (&param, targets) in function.params.iter().zip(&self.signatures[id].parameters) {
            vars[param] = targets.clone();
        }
        for (var, home) in function.statics() {
            vars[var] = self.loaded_from(&Targets::of(self.globals[home]));
        }
        let assignments = assignments(function);
        let mut readers = SecondaryMap::<Var, Vec<usize>>::new();
        for (index, assignment) in assignments.iter().enumerate() {
            for var in assignment.op.uses() {
                readers[var].push(index);
            }
        }

        let mut pending: VecDeque<usize> = (0..assignments.len()).collect();
        let mut is_pending = vec![true; assignments.len()];
        let (mut has_overflowed, mut overflow) = (SecondaryMap::<Var, bool>::new(), Vec::new());
        while let Some(index) = pending.pop_front() {
            is_pending[index] = false;
            let (dst, result) =
                (assignments[index].dst, self.of_result(id, &vars, &assignments[index]));
            if has_overflowed[dst] {
                overflow.extend(result.objects());
                continue;
            }
            if !vars[dst].extend(result.objects().iter().copied()) {
                continue;
            }
            // The set has grown. It may be too large now, and what reads it must be looked at again.
            if vars[dst].objects().len() > MAX_TARGETS {
                overflow.extend(vars[dst].objects());
                (vars[dst], has_overflowed[dst]) = (Targets::anything_escaped(), true);
            }
            for &reader in &readers[dst] {
                if !is_pending[reader] {
                    is_pending[reader] = true;
                    pending.push_back(reader);
                }
            }
        }
        Solution { vars, overflow }
    }

    /// The objects that an access may touch.
    pub fn of_address(&self, id: FuncId, vars: &VarTargets, address: &Address) -> Targets {
        match address.base {
            _ if self.is_given_up && address.index.is_some() => Targets::anything_escaped(),
            Base::Global(global) => Targets::of(self.globals[global]),
            Base::Frame(object) => Targets::of(self.frame_object(id, object)),
            Base::Absolute => address.index.map(|index| vars[index].clone()).unwrap_or_default(),
        }
    }

    pub(super) fn of_operand(&self, vars: &VarTargets, operand: Operand) -> Targets {
        match operand {
            Operand::Var(var) => vars[var].clone(),
            Operand::Const(it) if let Some((global, _)) = it.global => {
                Targets::of(self.globals[global])
            }
            Operand::Const(_) | Operand::Real(_) => Targets::default(),
        }
    }

    fn of_result(&self, id: FuncId, vars: &VarTargets, assignment: &Assignment) -> Targets {
        let of = |operand| self.of_operand(vars, operand);
        let is_address = |operand| matches!(operand, Operand::Const(it) if it.global.is_some());
        match *assignment.op {
            Operation::Copy(source) | Operation::FloatUnary(_, source) => of(source),
            Operation::Binary(op, ..) if op.is_comparison() => Targets::default(),
            // As in C, an index does not lead out of its array.
            Operation::Binary(BinaryOp::Add, _, start) if is_address(start) => of(start),
            Operation::Binary(op, start, _) if op.is_scaled_add() && start.integer().is_none() => {
                of(start)
            }
            Operation::Binary(_, left, right) | Operation::FloatBinary(_, left, right) => {
                of(left).union(&of(right))
            }
            Operation::Load(ref address) => self.loaded_from(&self.of_address(id, vars, address)),
            Operation::FrameAddress(object, ..) => Targets::of(self.frame_object(id, object)),
            Operation::Call(..) | Operation::CallIndirect(..) | Operation::HighResult => {
                self.signature(assignment.callee).result.clone()
            }
            Operation::Service(Service::Routine(_)) => Targets::of(Object::ESCAPED),
            _ => Targets::default(),
        }
    }

    fn loaded_from(&self, places: &Targets) -> Targets {
        let mut loaded = Targets::default();
        for &object in places.objects() {
            loaded.extend(self.contents[object].objects().iter().copied());
            if self.has_escaped[object] {
                loaded.extend([Object::ESCAPED]);
            }
        }
        loaded
    }
}
