//! Statements.

use super::Role;
use super::function::Lowerer;
use super::scalars::Scalar;
use crate::typed::{Expr, LabelId, Loop, Number, Stmt, Switch, Test};
use quadc_midend::tac::{BinaryOp, Block, Operand, Operation};

/// A switch tests up to this many cases one by one, and halves longer lists.
const MAX_LINEAR_CASES: usize = 3;

impl Lowerer<'_, '_> {
    pub fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        self.end_temporaries();
        match statement {
            Stmt::Expr(expr) => {
                self.at(expr.span);
                self.effect(expr);
            }
            Stmt::Declare(id, values, span) => {
                self.at(*span);
                match (values, self.local(*id)) {
                    (Some(values), _) => self.initialise(*id, values),
                    (None, lvalue) => {
                        for var in lvalue.variables() {
                            self.declare_unassigned(var);
                        }
                    }
                }
            }
            Stmt::Block(statements) => self.block(statements),
            Stmt::If(test, yes, no) if no.is_empty() => {
                let (body, end) = (self.new_block(), self.new_block());
                self.branch(test, body, end);
                self.start(body);
                self.statements(yes);
                self.start(end);
            }
            Stmt::If(test, yes, no) => {
                self.choose(test, [yes, no], |this, arm| this.statements(arm))
            }
            Stmt::Loop(repeated) => self.repeat(repeated),
            Stmt::Switch(switch) => self.switch(switch),
            Stmt::Label(label) => self.place_label(*label),
            Stmt::Goto(label, span) => {
                let target = self.label(*label);
                self.at(*span);
                self.jump(target);
            }
            Stmt::Return(value, span) => {
                self.at(*span);
                let value = value.as_ref().and_then(|value| self.returned(value));
                self.leave(value);
            }
        }
    }

    fn place_label(&mut self, label: LabelId) {
        let block = self.label(label);
        self.start(block);
    }

    /// A function that returns a scalar, but is given none, returns zero.
    pub fn leave(&mut self, value: Option<Scalar>) {
        let result = &self.body.signature.result;
        let mut value = value.or(result.is_scalar().then(|| Scalar::zero(result)));
        if self.role == Role::Startup && self.builder.exit_handlers().is_some() {
            value = value.map(|value| self.snapshot_value(value));
            self.run_exit_handlers();
        }
        if let Some(Scalar::Pair(pair)) = value {
            self.emit(None, Operation::ReturnHigh(pair.high));
        }
        self.emit(None, Operation::Return(value.and_then(|value| value.operands().next())));
    }

    fn returned(&mut self, value: &Expr) -> Option<Scalar> {
        if value.ty.is_scalar() {
            return Some(self.any_value(value));
        }
        match self.result {
            Some(result) => {
                let from = self.location(value);
                self.copy(result, from, &value.ty);
            }
            None => self.effect(value),
        }
        None
    }

    fn repeat(&mut self, Loop { test, body, span }: &Loop) {
        let (top, end) = (self.new_block(), self.new_block());
        self.at(*span);
        self.start(top);
        if let Test::Before(test) = test {
            let inside = self.new_block();
            self.branch(test, inside, end);
            self.start(inside);
        }
        self.statements(body);
        self.at(*span);
        match test {
            Test::After(test) => self.branch(test, top, end),
            Test::Before(_) | Test::None => self.jump(top),
        }
        self.start(end);
    }

    /// A binary search, since a jump table would cost a load.
    fn switch(&mut self, Switch { value, cases, otherwise, body }: &Switch) {
        let tested = self.any_value(value);
        self.at(value.span);
        if value.ty.is_wide() {
            // So rare that the cases are simply tried in turn.
            for (&case, &label) in cases {
                let case = Scalar::of_number(Number::Integer(case), &value.ty);
                let differs = self.operate(BinaryOp::Ne, tested, case, &value.ty, None).single();
                let differs = self.compute(None, Operation::Copy(differs));
                let targets = [self.new_block(), self.label(label)];
                self.emit(None, Operation::Branch(differs, targets));
                self.start(targets[0]);
            }
            let otherwise = self.label(*otherwise);
            self.jump(otherwise);
        } else {
            let mut cases: Vec<(i32, LabelId)> =
                cases.iter().map(|(&case, &label)| (case as i32, label)).collect();
            cases.sort_unstable_by_key(|&(case, _)| case);
            let cases: Vec<(i32, Block)> =
                cases.into_iter().map(|(case, label)| (case, self.label(label))).collect();
            let otherwise = self.label(*otherwise);
            self.dispatch(tested.single(), &cases, otherwise);
        }
        self.statements(body);
    }

    fn dispatch(&mut self, value: Operand, cases: &[(i32, Block)], otherwise: Block) {
        if cases.len() > MAX_LINEAR_CASES {
            let (low, high) = cases.split_at(cases.len() / 2);
            let halves = [self.new_block(), self.new_block()];
            let is_low = self.binary(None, BinaryOp::Lt, value, high[0].0);
            self.emit(None, Operation::Branch(is_low, halves));
            for (block, half) in halves.into_iter().zip([low, high]) {
                self.start(block);
                self.dispatch(value, half, otherwise);
            }
            return;
        }
        for &(case, target) in cases {
            let (differs, next) = (self.binary(None, BinaryOp::Ne, value, case), self.new_block());
            self.emit(None, Operation::Branch(differs, [next, target]));
            self.start(next);
        }
        self.jump(otherwise);
    }
}
