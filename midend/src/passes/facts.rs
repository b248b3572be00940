//! What is known about values at one point of the code. Each list keeps only its newest entries,
//! which bounds the work for each instruction.

use crate::tac::{
    Address, BinaryOp, FloatFunction, FloatOp, ObjectId, Operand, Operation, Unit, Var,
};

const MAX_FACTS: usize = 40;

/// An operation without effects.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expr {
    Copy(Operand),
    Binary(BinaryOp, Operand, Operand),
    FloatBinary(FloatOp, Operand, Operand),
    FloatUnary(FloatFunction, Operand),
    Load(Address),
    FrameAddress(ObjectId, Unit, Operand),
}

impl Expr {
    pub fn of(op: &Operation) -> Option<Self> {
        match *op {
            Operation::Copy(source) => Some(Self::Copy(source)),
            Operation::Binary(op, left, right) => Some(Self::Binary(op, left, right)),
            Operation::FloatBinary(op, left, right) => Some(Self::FloatBinary(op, left, right)),
            Operation::FloatUnary(function, operand) => Some(Self::FloatUnary(function, operand)),
            Operation::Load(address) if !address.is_volatile => Some(Self::Load(address)),
            Operation::FrameAddress(object, unit, index) => {
                Some(Self::FrameAddress(object, unit, index))
            }
            _ => None,
        }
    }

    pub fn reads(&self, is_wanted: impl Fn(Var) -> bool) -> bool {
        let vars = match *self {
            Self::Copy(operand)
            | Self::FloatUnary(_, operand)
            | Self::FrameAddress(_, _, operand) => [operand.var(), None],
            Self::Binary(_, left, right) | Self::FloatBinary(_, left, right) => {
                [left.var(), right.var()]
            }
            Self::Load(address) => [address.index, None],
        };
        vars.into_iter().flatten().any(is_wanted)
    }
}

/// How a variable was computed, if that is known and still holds.
pub(super) type Lookup<'a> = &'a dyn Fn(Var) -> Option<Expr>;

/// Pairs of a value and an expression that equals it now.
#[derive(Clone, Default)]
pub(super) struct Equations(Vec<(Operand, Expr)>);

impl Equations {
    pub fn add(&mut self, value: Operand, expr: Expr) {
        if self.0.len() == MAX_FACTS {
            self.0.drain(..MAX_FACTS / 4);
        }
        self.0.push((value, expr));
    }

    pub fn expression_of(&self, var: Var) -> Option<Expr> {
        self.0.iter().rev().find(|(value, _)| *value == var.into()).map(|&(_, expr)| expr)
    }

    pub fn find(&self, is_wanted: impl Fn(&Expr) -> bool) -> Option<(Operand, Expr)> {
        self.0.iter().rev().find(|(_, expr)| is_wanted(expr)).copied()
    }

    pub fn forget_expressions(&mut self, is_stale: impl Fn(&Expr) -> bool) {
        self.0.retain(|(_, expr)| !is_stale(expr));
    }
}

#[derive(Clone, Default)]
pub(super) struct Facts {
    /// Variables that are copies or constants.
    pub copies: Equations,
    /// How other variables were computed. A load here says only how wide the value is.
    pub definitions: Equations,
    /// Variables that were computed twice, each with the first result. Its name stands for both
    /// in `available`.
    pub duplicates: Equations,
    /// Results and memory contents that need not be fetched again.
    pub available: Equations,
}

impl Facts {
    fn lists(&mut self) -> [&mut Equations; 4] {
        [&mut self.copies, &mut self.definitions, &mut self.duplicates, &mut self.available]
    }

    pub fn forget_variables(&mut self, has_changed: impl Fn(Var) -> bool) {
        for Equations(list) in self.lists() {
            list.retain(|(value, expr)| {
                !value.var().is_some_and(&has_changed) && !expr.reads(&has_changed)
            });
        }
    }

    pub fn intersect(&mut self, other: &Self) {
        let others = [&other.copies, &other.definitions, &other.duplicates, &other.available];
        for (Equations(mine), Equations(theirs)) in self.lists().into_iter().zip(others) {
            // Facts from a common ancestor stand in the same order in both.
            let mut hint = 0;
            mine.retain(|fact| {
                let found =
                    (hint..theirs.len()).chain(0..hint).find(|&index| theirs[index] == *fact);
                hint = found.map_or(hint, |index| index + 1);
                found.is_some()
            });
        }
    }
}
