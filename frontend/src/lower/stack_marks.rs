//! Memory that a function takes from the object stack as it runs.
//!
//! An array of variable length ends with its scope, which control may leave in many ways. So nothing is
//! given back there. Instead each array leaves a *mark*, a variable that holds the top of the stack
//! just after it. The next array first cuts the stack back to the innermost mark that is still in scope.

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
