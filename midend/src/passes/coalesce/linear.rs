//! Follows straight code, and writes each value as a sum of multiples of what it started with.
//!
//! The sums wrap at 2³², as the machine's do, so each is an identity.

use crate::tac::{
    Address, Base, BinaryOp, Constant, GlobalId, Inst, ObjectId, Operand, Operation, Unit, Var,
};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A longer sum is taken as unknown, which bounds the work for each instruction.
const MAX_TERMS: usize = 6;

/// A value that is not taken apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Atom {
    /// What the variable held at the start.
    Start(Var),
    /// The product of two of those, as in `row * width`.
    Product(Var, Var),
    Global(GlobalId, Unit),
    Frame(ObjectId, Unit),
    /// Any other result. Each has a number of its own.
    Unknown(usize),
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Linear {
    /// Each atom with its factor, which is not 0.
    pub terms: BTreeMap<Atom, i32>,
    pub constant: i32,
}

impl Linear {
    pub fn of(atom: Atom) -> Self {
        Self { terms: BTreeMap::from([(atom, 1)]), constant: 0 }
    }

    fn number(constant: i32) -> Self {
        Self { constant, ..Self::default() }
    }

    /// `self + factor * other`.
    fn plus(mut self, factor: i32, other: &Self) -> Self {
        self.constant = self.constant.wrapping_add(factor.wrapping_mul(other.constant));
        for (&atom, &own) in &other.terms {
            let sum = self.terms.entry(atom).or_default();
            *sum = sum.wrapping_add(factor.wrapping_mul(own));
        }
        self.terms.retain(|_, factor| *factor != 0);
        self
    }

    /// `self - other`, if that is a constant.
    pub fn distance_from(&self, other: &Self) -> Option<i32> {
        (self.terms == other.terms).then(|| self.constant.wrapping_sub(other.constant))
    }
}

/// The sums of the variables that have been assigned since the start.
#[derive(Clone, Default)]
pub(super) struct Values {
    assigned: FxHashMap<Var, Linear>,
    unknowns: usize,
}

impl Values {
    pub fn of(&self, operand: impl Into<Operand>) -> Linear {
        match operand.into() {
            Operand::Var(var) => {
                self.assigned.get(&var).cloned().unwrap_or_else(|| Linear::of(Atom::Start(var)))
            }
            Operand::Const(Constant { global: None, offset }) => Linear::number(offset),
            Operand::Const(Constant { global: Some((global, unit)), offset }) => {
                Linear { constant: offset, ..Linear::of(Atom::Global(global, unit)) }
            }
            // No address is made from a float but by a conversion, whose result is unknown.
            Operand::Real(_) => Linear::default(),
        }
    }

    /// The address of an access's first byte.
    pub fn first_byte(&self, address: &Address) -> Linear {
        let start = match address.base {
            Base::Absolute => Linear::default(),
            Base::Global(global) => Linear::of(Atom::Global(global, Unit::Byte)),
            Base::Frame(object) => Linear::of(Atom::Frame(object, Unit::Byte)),
        };
        let index = address.index.map_or_else(Linear::default, |index| self.of(index));
        start.plus(address.unit.bytes(), &index.plus(1, &Linear::number(address.offset)))
    }

    /// Takes account of an instruction that is no call.
    pub fn step_over(&mut self, inst: &Inst) {
        let Some(dst) = inst.dst else { return };
        match self.result_of(&inst.op).filter(|sum| sum.terms.len() <= MAX_TERMS) {
            Some(sum) => _ = self.assigned.insert(dst, sum),
            None => self.forget(dst),
        }
    }

    pub fn forget(&mut self, var: Var) {
        self.unknowns += 1;
        self.assigned.insert(var, Linear::of(Atom::Unknown(self.unknowns)));
    }

    fn result_of(&self, op: &Operation) -> Option<Linear> {
        let (op, left, right) = match *op {
            Operation::Copy(source) => return Some(self.of(source)),
            Operation::FrameAddress(object, unit, index) => {
                return Some(Linear::of(Atom::Frame(object, unit)).plus(1, &self.of(index)));
            }
            Operation::Binary(op, left, right) => (op, left, right),
            _ => return None,
        };
        let times = |factor| Linear::default().plus(factor, &self.of(left));
        let is_as_at_start = |var: &Var| !self.assigned.contains_key(var);
        Some(match (op, right.integer()) {
            (BinaryOp::Within, _) => self.of(left),
            (BinaryOp::Sub, _) => self.of(left).plus(-1, &self.of(right)),
            (BinaryOp::Mul, Some(factor)) => times(factor),
            (BinaryOp::Shl, Some(count @ 0..32)) => times(1 << count),
            (BinaryOp::Mul, None) => {
                let (a, b) =
                    (left.var().filter(is_as_at_start)?, right.var().filter(is_as_at_start)?);
                Linear::of(Atom::Product(a.min(b), a.max(b)))
            }
            _ => self.of(left).plus(op.scale()?, &self.of(right)),
        })
    }
}
