//! The midend on TAC alone.

mod analyses;
mod checker;
mod optimality;
mod papers;
mod passes;
mod text;
mod traces;

use quadc_midend::allocators::{DEFAULT_BUDGET, built_in};
use quadc_midend::analysis::Frequencies;
use quadc_midend::checker::check;
use quadc_midend::passes::{OptLevel, optimise};
use quadc_midend::pose::ProblemBuilder;
use quadc_midend::regalloc::{Allocation, Conventions, Log, Problem, Promises};
use quadc_midend::tac::{self, Module};

fn module(text: &str, level: OptLevel) -> Module {
    let mut module = tac::parse("test.tac", text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    tac::verify(&module).unwrap();
    optimise(&mut module, level);
    tac::verify(&module).unwrap();
    module
}

/// The problem of the text's last function.
fn problem(text: &str, k: usize, callee_saved: usize, profile: Option<&Frequencies>) -> Problem {
    let module = module(text, OptLevel::O0);
    let (last, _) = module.functions.last().unwrap();
    let promises = Promises::uniform(Conventions::new(k, k, callee_saved).unwrap());
    ProblemBuilder::new(&module, &promises).build(last, tac::Class::Integer, profile)
}

/// An allocation that the checker has passed.
fn allocate(name: &str, problem: &Problem) -> Allocation {
    let allocator = built_in(DEFAULT_BUDGET).into_iter().find(|it| it.name() == name).unwrap();
    let allocation = allocator.allocate(problem, &mut Log::default()).unwrap();
    check(problem, &allocation).unwrap();
    allocation
}
