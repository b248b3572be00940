//! Memory that a function takes from the object stack as it runs.
//!
//! Each array of variable length leaves a *mark*, a variable that holds the top of the stack just after
//! it. At the end of its block, the stack is cut back to the innermost mark that is still in scope.
//! A jump may pass that by, so the next array makes the same cut first.

use super::function::Lowerer;
use crate::typed::{Expr, LocalId};
use quadc_midend::tac::{Operand, Operation, Service, Var};

impl Lowerer<'_, '_> {
    /// A function with such arrays starts with one mark, below which nothing is ever cut.
    pub fn push_mark(&mut self) {
        let mark = self.compute(None, Operation::Service(Service::StackTop));
        self.marks.push(mark);
    }

    /// Gives back the arrays whose scopes have ended.
    pub fn cut_to_mark(&mut self) {
        if let Some(&mark) = self.marks.last() {
            self.emit(None, Operation::Service(Service::SetStackTop(mark.into())));
        }
    }

    pub fn declare_array(&mut self, start: LocalId, bytes: &Expr) {
        let size = self.value(bytes);
        self.at(bytes.span);
        self.cut_to_mark();
        let start = self.local(start).variables()[0];
        self.compute(Some(start), Operation::Service(Service::Allocate(size)));
        self.push_mark();
    }

    /// This memory lasts until the function returns, so every mark moves past it.
    pub fn alloca(&mut self, bytes: Operand) -> Var {
        let start = self.compute(None, Operation::Service(Service::Allocate(bytes)));
        for mark in self.marks.clone() {
            self.compute(Some(mark), Operation::Service(Service::StackTop));
        }
        start
    }
}
