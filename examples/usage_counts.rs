//! An allocator of your own, ranked beside quadc's:
//!
//!     cargo run --release --example usage_counts -- programs/matmul.c
//!
//! It gives the most used variables a register for the whole function (Freiburghouse's usage
//! counts), and keeps two registers free for the rest to pass through.

use quadc::allocator::{Allocation, Allocator, AllocatorError, Log, Problem, Reg, Role, Var};
use quadc::{Options, Program, Registry};
use std::collections::{BTreeMap, HashMap};

struct UsageCounts;

impl Allocator for UsageCounts {
    fn name(&self) -> &str {
        "usage-counts"
    }

    fn allocate(&self, problem: &Problem, _: &mut Log) -> Result<Allocation, AllocatorError> {
        let mut usage = BTreeMap::<Var, f64>::new();
        for (_, op) in problem.ops() {
            for &var in op.uses.iter().chain(&op.def) {
                *usage.entry(var).or_default() += op.frequency;
            }
        }
        // quadc preserves the callee-saved registers for this kind of answer.
        usage.retain(|&var, _| !matches!(problem.variable(var).role, Role::CalleeSaved(_)));
        let mut busiest: Vec<Var> = usage.keys().copied().collect();
        busiest.sort_by(|a, b| usage[b].total_cmp(&usage[a]));

        let spare = problem.convention().registers().skip(2);
        let registers: HashMap<Var, Reg> = busiest.into_iter().zip(spare).collect();
        Ok(Allocation::from_registers(problem, |var| registers.get(&var).copied()))
    }
}

fn main() -> quadc::Result<()> {
    let load = |path: String| Program::load(&[path], &Options::default());
    let programs: Vec<Program> = std::env::args().skip(1).map(load).collect::<Result<_, _>>()?;
    let mut registry = Registry::new();
    registry.register(UsageCounts);

    let comparison = quadc::compare(&programs, &registry.all(), &[8]);
    print!("{comparison}");
    if comparison.errors.is_empty() { Ok(()) } else { Err(quadc::Error::msg("some runs failed")) }
}
