//! Statements.

use super::function::Lowerer;
use super::places::Place;
use crate::typed::{Expr, LabelId, Loop, Stmt, Switch};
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
        match statement {
            Stmt::Expr(expr) => {
                self.at(expr.span);
                self.effect(expr);
            }
            Stmt::Declare(id, values, span) => {
                self.at(*span);
                match (values, self.local(*id)) {
                    (Some(values), _) => self.initialise(*id, values),
                    (None, Place::Variable(var)) => self.declare_unassigned(var),
                    (None, Place::Memory(_)) => {}
                }
            }
            Stmt::If(test, yes, no) if no.is_empty() => {
                let (body, end) = (self.new_block(), self.new_block());
                self.branch(test, body, end);
                self.start(body);
                self.statements(yes);
                self.start(end);
            }
            Stmt::If(test, yes, no) => {
                self.choose(test, |this, holds| this.statements(if holds { yes } else { no }))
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
                self.emit(None, Operation::Return(value));
            }
        }
    }

    fn place_label(&mut self, label: LabelId) {
        let block = self.label(label);
        self.start(block);
    }

    fn returned(&mut self, value: &Expr) -> Option<Operand> {
        if value.ty.is_scalar() {
            return Some(self.value(value));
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

    fn repeat(&mut self, Loop { test, tests_first, body, span }: &Loop) {
        let (top, end) = (self.new_block(), self.new_block());
        self.at(*span);
        self.start(top);
        if let Some(test) = test.as_ref().filter(|_| *tests_first) {
            let inside = self.new_block();
            self.branch(test, inside, end);
            self.start(inside);
        }
        self.statements(body);
        self.at(*span);
        match test.as_ref().filter(|_| !tests_first) {
            Some(test) => self.branch(test, top, end),
            None => self.jump(top),
        }
        self.start(end);
    }

    /// A binary search, since a jump table would cost a load.
    fn switch(&mut self, Switch { value, cases, otherwise, body }: &Switch) {
        let operand = self.value(value);
        self.at(value.span);
        let cases: Vec<(i32, Block)> =
            cases.iter().map(|(&case, &label)| (case, self.label(label))).collect();
        let otherwise = self.label(*otherwise);
        self.dispatch(operand, &cases, otherwise);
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
