//! Statements.

use super::Role;
use super::function::Lowerer;
use super::scalars::Scalar;
use crate::typed::{Expr, LabelId, Loop, Stmt, Test};
use quadc_midend::tac::Operation;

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
            Stmt::DeclareArray { start, bytes } => self.declare_array(*start, bytes),
            Stmt::Block(statements) => self.block(|this| this.statements(statements)),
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
            Stmt::ComputedGoto(address) => self.computed_goto(address),
            Stmt::Return(value, span) => {
                self.at(*span);
                let value = value.as_ref().and_then(|value| self.returned(value));
                self.leave(value);
            }
        }
    }

    /// Lowers the block of a statement expression. `keep` takes the value while its locals still exist.
    pub fn statement_expression(
        &mut self,
        statements: &[Stmt],
        value: Option<&Expr>,
        keep: impl FnOnce(&mut Self, &Expr),
    ) {
        // The temporaries of the statement around it outlast those inside.
        let outer = std::mem::take(&mut self.temporaries);
        self.block(|this| {
            this.statements(statements);
            if let Some(value) = value {
                this.at(value.span);
                keep(this, value);
            }
            this.end_temporaries();
        });
        self.temporaries = outer;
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
}
