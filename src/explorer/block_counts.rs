//! How often each block of TAC ran, from a run that has been made anyway.
//!
//! A profile gives the same, but takes a run of its own, with an instruction in every block. Here a
//! block may have no code at all. Its count is then what flows into it from the blocks that have.

use crate::Outcome;
use crate::compile::{Build, Profile, Working};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use quadc_midend::analysis::Frequencies;
use quadc_midend::regalloc::{OpKind, Problem};
use quadc_midend::tac::{Block, FuncId};
use quadc_vm::Instruction;
use std::collections::BTreeMap;

/// Of the functions that are shown, and only at the starts of their blocks. The run has finished.
pub fn block_counts(build: &Build, outcome: &Outcome) -> Profile {
    let mut frequencies = PrimaryMap::new();
    for (id, workings) in &build.workings {
        let counts = match workings.first() {
            Some(Working { problem, .. }) => Layout::new(build, id, problem, outcome).counts(),
            None => SecondaryMap::new(),
        };
        frequencies.push(Frequencies::measured(counts.iter().map(|(block, &it)| (block, 0, it))));
    }
    Profile { frequencies, trap: None }
}

/// Where one function's blocks are among the machine's instructions.
struct Layout<'a> {
    problem: &'a Problem,
    outcome: &'a Outcome,
    start: usize,
    /// Each block's instructions.
    code: SecondaryMap<Block, Vec<usize>>,
    /// Those that lead to its successors. A conditional branch comes first.
    branches: SecondaryMap<Block, Vec<usize>>,
    /// By instruction: how often those branches went to it.
    landings: BTreeMap<usize, u64>,
}

impl<'a> Layout<'a> {
    fn new(build: &Build, id: FuncId, problem: &'a Problem, outcome: &'a Outcome) -> Self {
        let program = &build.compiled.code;
        let start = program.functions[id.index()].start;
        let mut code = SecondaryMap::<Block, Vec<usize>>::new();
        let (mut branches, mut landings) = (code.clone(), BTreeMap::new());
        for (pc, &op) in (start..).zip(&build.codes[id].ops) {
            let op = problem.op(op);
            code[op.origin.block].push(pc);
            // A tail call is a jump too, but leaves the function.
            if let Instruction::BranchIfZero(_, offset) | Instruction::BranchIf(.., offset) =
                program.code[pc].instruction
                && op.kind != OpKind::Leave
            {
                branches[op.origin.block].push(pc);
                let target = pc.wrapping_add_signed(offset as isize);
                *landings.entry(target).or_default() += outcome.taken[pc];
            }
        }
        Self { problem, outcome, start, code, branches, landings }
    }

    fn counts(&self) -> SecondaryMap<Block, u64> {
        let mut counts = SecondaryMap::new();
        self.pass_through(Block::ENTRY, self.other_arrivals(self.start), &mut counts);
        for block in self.problem.cfg().blocks() {
            let Some(&first) = self.code[block].first() else { continue };
            counts[block] = self.outcome.executions[first];
            for (&to, times) in self.problem.cfg().successors(block).iter().zip(self.exits(block)) {
                self.pass_through(to, times, &mut counts);
            }
        }
        counts
    }

    /// How often control left a block that has code for its first successor, and for its second.
    fn exits(&self, block: Block) -> [u64; 2] {
        let Outcome { executions, taken, .. } = self.outcome;
        match (self.problem.cfg().successors(block), self.branches[block].first()) {
            ([], _) => [0, 0],
            ([_], Some(&jump)) => [executions[jump], 0],
            (_, Some(&branch)) => [executions[branch] - taken[branch], taken[branch]],
            // Its last instruction may be a call that did not return, so count at the next one.
            (_, None) => [self.other_arrivals(self.code[block][0] + self.code[block].len()), 0],
        }
    }

    /// How often the instruction was reached by no branch: by a call, a return, or falling through.
    fn other_arrivals(&self, pc: usize) -> u64 {
        self.outcome.executions[pc] - self.landings.get(&pc).unwrap_or(&0)
    }

    /// Counts each block from here on that has no code. No loop is wholly without.
    fn pass_through(&self, mut block: Block, times: u64, counts: &mut SecondaryMap<Block, u64>) {
        while self.code[block].is_empty() {
            counts[block] += times;
            let Some(&next) = self.problem.cfg().successors(block).first() else { return };
            block = next;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::Shown;
    use crate::{OptLevel, Options, Program, Registry};
    use quadc_midend::regalloc::Promises;
    use rstest::rstest;

    /// Calls that return twice and never, a loop at a function's entry, and branches with no code.
    const ODD_WAYS: &str = "
        #include <setjmp.h>
        #include <stdlib.h>
        jmp_buf back; int seen;
        void fail(int n) { if (n % 3 == 0) longjmp(back, 1); if (n > 19) exit(0); }
        int down(volatile int *p) { while (--*p > 0) {} return *p ? down(p) : 0; }
        int main(void) {
          for (volatile int i = 0;; i++) {
            int left = 5, copy = i;
            if (setjmp(back)) continue;
            if (i & 1) copy = copy; else if (i & 2) fail(i);
            if (i & 4) { if (i & 8) goto next; } else seen += down(&left) + copy;
            next:;
          }
        }";

    #[rstest]
    fn they_are_those_of_a_profile(
        #[values(
            ODD_WAYS,
            include_str!("../../programs/calculator.c"),
            include_str!("../../programs/recursion.c")
        )]
        source: &str,
        #[values(OptLevel::O0, OptLevel::O3)] level: OptLevel,
    ) {
        let options = Options { opt_level: Some(level), ..Options::default() };
        let program = Program::from_source("flow.c", source, &options).unwrap();
        let target = program.fit(4).unwrap().into_target(None).unwrap();
        let expected = target.fitted.profile().unwrap();
        let by_block = |profile: &Profile| {
            let promises = Promises::uniform(target.fitted.conventions);
            let mut counts = Vec::new();
            for problem in target.fitted.problems(&promises, Some(profile)) {
                counts.extend(problem.cfg().blocks().map(|block| problem.frequency(block)));
            }
            counts
        };
        for allocator in ["memory", "color", "mincut"] {
            let (registry, all) = (Registry::new(), Shown::with_default(true));
            let build = target.build_showing(registry.get(allocator).unwrap(), &all).unwrap();
            let found = block_counts(&build, &target.measure(&build).unwrap());
            assert_eq!(by_block(&found), by_block(&expected), "{allocator}");
        }
    }
}
