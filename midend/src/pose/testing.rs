//! Small problems for unit tests, written as TAC.

use super::ProblemBuilder;
use crate::regalloc::{Conventions, Problem, Promises};
use crate::tac::{self, Var};

/// The problem of the text's last function, with no callee-saved registers.
pub(crate) fn problem(text: &str, k: usize) -> Problem {
    let mut module = tac::parse("test.tac", text).unwrap();
    tac::verify(&module).unwrap();
    for function in module.functions.values_mut() {
        function.split_critical_edges();
    }
    let (last, _) = module.functions.last().unwrap();
    let promises = Promises::uniform(Conventions::new(k, k, 0).unwrap());
    ProblemBuilder::new(&module, &promises).build(last, tac::Class::Integer, None)
}

pub(crate) fn var(problem: &Problem, name: &str) -> Var {
    problem.variables().find(|(_, variable)| *variable.name == *name).unwrap().0
}
