//! What one function's variables may point into, given the summary of the program.

use super::arithmetic::Rule;
use super::targets::Number;
use super::{MAX_TARGETS, Object, PointsTo, Reach, Targets};
use crate::tac::{Address, Base, FuncId, Function, Operand, Operation, Routine, Service, Var};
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
    /// A variable of which nothing is known has no targets here.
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
            if !vars[dst].absorb(&result) {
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

    /// The objects that an access through the variable may touch. Without one, the access is to a
    /// fixed address.
    pub fn of_pointer(&self, vars: &VarTargets, pointer: Option<Var>) -> Reach {
        if self.is_given_up {
            return Reach::Only(Targets::anything_escaped());
        }
        // What is nothing but a number was made in a way that the analysis did not see.
        if pointer.is_none_or(|var| vars[var].objects().is_empty()) {
            return Reach::Unknown;
        }
        self.with_strays(self.places_behind(vars, pointer))
    }

    /// The objects that a service may touch through the operand. A null pointer leads to none.
    pub fn behind(&self, vars: &VarTargets, operand: Operand) -> Reach {
        let targets = self.of_operand(vars, operand);
        let is_null = targets.objects().is_empty() && targets.number == Number::Zero;
        match operand {
            _ if is_null => Reach::Only(targets),
            Operand::Const(it) if it.global.is_some() => self.with_strays(targets),
            _ => self.of_pointer(vars, operand.var()),
        }
    }

    fn places_behind(&self, vars: &VarTargets, pointer: Option<Var>) -> Targets {
        let mut places = pointer.map_or(Targets::of_number(Number::Any), |var| vars[var].clone());
        if places.number == Number::Any && self.has_anything_escaped {
            places.absorb(&Targets::of(Object::ESCAPED));
        }
        places
    }

    /// The objects that an access may touch, by what is known so far.
    pub(super) fn places_of(&self, id: FuncId, vars: &VarTargets, address: &Address) -> Targets {
        match address.base {
            Base::Global(global) => Targets::of(self.globals[global]),
            Base::Frame(object) => Targets::of(self.frame_object(id, object)),
            Base::Absolute => self.places_behind(vars, address.index),
        }
    }

    pub(super) fn of_operand(&self, vars: &VarTargets, operand: Operand) -> Targets {
        match operand {
            Operand::Var(var) => vars[var].clone(),
            Operand::Const(it) if let Some((global, _)) = it.global => {
                Targets::of(self.globals[global])
            }
            _ if operand == 0.into() => Targets::of_number(Number::Zero),
            Operand::Const(_) | Operand::Real(_) => Targets::of_number(Number::Any),
        }
    }

    /// Where this loses sight of an address, `visit_inst` lets it escape.
    fn of_result(&self, id: FuncId, vars: &VarTargets, assignment: &Assignment) -> Targets {
        let of = |operand| self.of_operand(vars, operand);
        match *assignment.op {
            Operation::Copy(source) => of(source),
            Operation::Binary(op, left, right) => {
                Rule::of(op, left, right).result([left, right], of)
            }
            Operation::Load(ref address) if address.width.keeps_an_address_whole() => {
                self.loaded_from(&self.places_of(id, vars, address))
            }
            Operation::FrameAddress(object, ..) => Targets::of(self.frame_object(id, object)),
            Operation::Call(..) | Operation::CallIndirect(..) | Operation::HighResult => {
                self.signature(assignment.callee).result.clone()
            }
            Operation::Service(Service::Claim { former, site, .. }) => {
                // It may be null, but then no address is computed from it.
                let mut result = of(former);
                if result.number == Number::Zero {
                    result.number = Number::Never;
                }
                result.absorb(&Targets::of(self.blocks_of(site)));
                result
            }
            Operation::Service(Service::Routine(Routine::Errno)) => Targets::of(Object::ERRNO),
            // The other routines give numbers.
            Operation::Service(Service::Routine(Routine::Argv | Routine::Fgets))
            | Operation::Service(Service::Allocate(_) | Service::StackTop)
            | Operation::SetJump(_) => Targets::anything_escaped(),
            _ => Targets::of_number(Number::Any),
        }
    }

    pub(super) fn loaded_from(&self, places: &Targets) -> Targets {
        // Memory starts as zeros.
        let mut loaded = Targets::of_number(Number::Zero);
        for &object in places.objects() {
            loaded.absorb(&self.contents[object]);
            if self.has_escaped[object] {
                loaded.absorb(&Targets::anything_escaped());
            }
        }
        loaded
    }
}
